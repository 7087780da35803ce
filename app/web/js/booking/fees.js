// @ts-check
// A booking's fees, and the way to waive them.
import { call, path } from "../lib/api.js";
import { Button, Failure } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { money } from "../lib/words.js";

/** @param {{booking: Booking, desk: Desk}} props */
export function Fees({ booking, desk }) {
  const action = useAction();
  const waived = booking.fees_waived;
  if (!(booking.fees || waived)) return null;
  const reason = booking.status === "no_show" ? "not coming" : "idle time";
  const told = waived ? "Its fee is waived." : `Fee for ${reason}: ${money(booking.fees, desk.day.currency)}`;
  async function turn() {
    await call(waived ? "DELETE" : "PUT", path`bookings/${booking.id}/waiver`);
    desk.changed();
  }
  const label = waived ? "Charge the fee" : "Waive the fee";
  const button = html`<${Button} kind="small" onClick=${() => action.run(turn)}>${label}<//>`;
  return html`
    <div class="row"><span class="spacer">${told}</span>${desk.may.operate && button}</div>
    <${Failure} problem=${action.problem} />
  `;
}
