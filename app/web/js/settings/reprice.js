// @ts-check
// Once the drivers' price has changed, offers it to the bookings that were confirmed at the old one.
import { useState } from "preact/hooks";
import { call, path } from "../lib/api.js";
import { useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { say } from "../lib/toast.js";
import { count } from "../lib/words.js";
import { Confirm } from "./confirm.js";

/** @param {{desk: Desk}} props */
export function Repricing({ desk }) {
  const price = JSON.stringify(desk.station.driver_price);
  const [settled, settle] = useState(price);
  const route = path`stations/${desk.station.id}/reprice`;
  const isNew = desk.may.operate && price !== settled;
  const tryOut = async (/** @type {AbortSignal} */ signal) =>
    isNew && call("POST", route, { query: { dry_run: true }, signal });
  /** @type {{value?: Api["Repriced"], stale: boolean}} */
  const { value, stale } = useAnswer(tryOut, [price, settled]);
  if (stale || !value?.bookings) return null;
  async function reprice() {
    const { bookings } = await call("POST", route);
    say(`${count(bookings, "booking")} priced again.`);
  }
  return html`
    <${Confirm} title="Price the open bookings again?" yes="Price them again" no="Keep their prices" work=${reprice}
      text="The new price is saved. Still at an earlier one: ${count(value.bookings, "open booking")}. Their apps and their drivers' pages are told of a change."
      onClose=${() => settle(price)} />
  `;
}
