// Each kind of file: where it is sent, and how what was read is shown.
import { path } from "../lib/api.js";
import { clock } from "../lib/time.js";
import { money, needOf, number } from "../lib/words.js";

function blockRows(preview, charger, day) {
  const calendars = preview.calendars ?? { [charger]: preview };
  const row = (id) => (block) => [id, clock(block.start, day), clock(block.end, day)];
  // Of an iCalendar file only the text is kept, and `busy` is then not from this file.
  if (preview.file?.format === "icalendar") return [];
  return Object.entries(calendars).flatMap(([id, { busy }]) => busy.map(row(id)));
}

export const KINDS = {
  bookings: {
    label: "Bookings",
    accepts: "CSV, TSV or Excel",
    target: (station) => ["POST", "bookings", { station_id: station.id }],
    columns: ["Reference", "Expected", "Needs", "Longest wait"],
    rows: ({ bookings }, _, day) =>
      bookings.map((each) => [
        each.reference ?? "–",
        clock(each.expected_arrival, day),
        needOf(each),
        `${number(each.max_wait_minutes)} min`,
      ]),
  },
  blocks: {
    label: "Bus blocks",
    accepts: "CSV, TSV, Excel or iCalendar. They replace the charger's earlier import",
    target: (station, charger) => [
      "PUT",
      path`stations/${station.id}/calendars` + (charger ? path`/${charger}` : ""),
    ],
    columns: ["Charger", "From", "Until"],
    rows: blockRows,
  },
  prices: {
    label: "Prices",
    accepts: "A table, or an export of ENTSO-E, Nord Pool, aWATTar or Octopus",
    target: (station) => ["POST", path`stations/${station.id}/prices`],
    columns: ["From", "Until", "Price per kWh"],
    rows: ({ prices }, _, day) =>
      prices.map(({ start, end, price }) => [
        clock(start, day),
        clock(end, day),
        money(price, day.currency, 5),
      ]),
  },
  arrivals: {
    label: "Past arrivals",
    accepts: "CSV, TSV or Excel",
    target: (station) => ["POST", path`stations/${station.id}/arrivals`],
    columns: [],
    rows: () => [],
  },
};

/** From the file's name alone. The user can choose another. */
export function guessKind(name) {
  if (/price|entso|tarif|\.(xml|json)$/i.test(name)) return "prices";
  if (/block|bus|\.ics$/i.test(name)) return "blocks";
  return /arrivals/i.test(name) ? "arrivals" : "bookings";
}
