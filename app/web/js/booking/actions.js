// What can be done to a booking that exists.
import { useState } from "preact/hooks";
import { call, change, path } from "../lib/api.js";
import { Button, Failure } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock, isPast } from "../lib/time.js";
import { STATUSES, nameOf } from "../lib/words.js";

/** The reports that make sense for each status, the likeliest first. */
const REPORTS = {
  confirmed: ["arrived", "started", "finished"],
  displaced: ["arrived"],
  no_show: ["arrived"],
  arrived: ["started", "finished"],
  charging: ["finished"],
};
const CANCELLABLE = ["pending", "confirmed", "displaced", "arrived"];

const standing = (booking) => `${nameOf(booking)}: ${STATUSES[booking.status].toLowerCase()}.`;

export function Actions({ booking, desk }) {
  const action = useAction();
  const [unsure, setUnsure] = useState(false);
  const act = (send) => () =>
    action.run(async () => {
      setUnsure(false);
      desk.changed(standing(await send()));
    });
  const report = (type) =>
    act(() => call("POST", path`bookings/${booking.id}/events`, { json: { type } }));
  const cancel = act(() => change("DELETE", path`bookings/${booking.id}`));
  const reports = (REPORTS[booking.status] ?? []).filter((type) => !booking[`${type}_at`]);
  return html`
    <div class="row" aria-busy=${action.busy}>
      ${reports.map(
        (type, index) =>
          html`<${Button} kind=${index ? "" : "primary"} onClick=${report(type)}>Mark ${type}<//>`,
      )}
      ${CANCELLABLE.includes(booking.status) &&
      html`
        <${Button} kind=${unsure ? "danger" : ""} onClick=${unsure ? cancel : () => setUnsure(true)}>
          ${unsure ? "Yes, cancel it for good" : "Cancel booking"}
        <//>
        ${unsure && html`<${Button} onClick=${() => setUnsure(false)}>Keep it<//>`}
      `}
    </div>
    <${Failure} problem=${action.problem} />
  `;
}

/** The other arrivals that would be accepted. One click moves the booking there. */
export function Alternatives({ booking, desk }) {
  const action = useAction();
  const { day } = desk;
  const times = booking.rejection.alternatives.filter((time) => !isPast(time, day));
  if (!times.length) return null;
  const move = (expected_arrival) => () =>
    action.run(async () => {
      const json = { expected_arrival };
      desk.changed(standing(await change("PATCH", path`bookings/${booking.id}`, { json })));
    });
  const offer = (time) =>
    desk.may.operate
      ? html`<${Button} kind="small" onClick=${move(time)}>Move to ${clock(time, day)}<//>`
      : html`<span class="badge">Would fit at ${clock(time, day)}</span>`;
  return html`
    <div class="row" aria-busy=${action.busy}>${times.map(offer)}</div>
    <${Failure} problem=${action.problem} />
  `;
}
