// Types that any file of the pages may name in its JSDoc.

declare module "htm";
declare module "preact";
declare module "preact/hooks";

/** The API's models, as in Api["StoredBooking"]. */
type Api = import("../../build/js/api").components["schemas"];
type Booking = Api["StoredBooking"];

/** What desk.js hands to every part of the Day and the Yard. */
interface Desk {
  station: Api["StoredStation"];
  day: Api["Day"];
  may: { operate: boolean; runYard: boolean; seeCosts: boolean };
  problem?: Error;
  go(place: Record<string, string | null>): void;
  select(booking: Booking | null): void;
  start(task: string, details?: object): void;
  close(): void;
  changed(news?: string, more?: { warnings?: string[]; undo?: () => Promise<unknown> }): void;
  stationChanged(): void;
}
