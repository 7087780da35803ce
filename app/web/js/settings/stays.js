// @ts-check
// What the station has learnt of how long its cars stay, and the past sessions that it learns from.
import { useState } from "preact/hooks";
import { call, path } from "../lib/api.js";
import { Button, Failure } from "../lib/controls.js";
import { useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { count, duration } from "../lib/words.js";
import { Confirm } from "./confirm.js";

/** @param {Api["Learnt"]} learnt */
function detailOf({ records, ratio, turnover_minutes, in_use }) {
  return [
    ratio
      ? `From ${count(records, "stay")}.`
      : in_use && "Until there are enough, it goes by other sites' cars.",
    turnover_minutes != null && `A called car plugs in after ${duration(turnover_minutes)}.`,
    ratio && !in_use && "Bookings do not allow for that yet.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {{desk: Desk & {imports: number, importing: (table: string) => void}}} props */
export function LearntStays({ desk }) {
  const route = path`stations/${desk.station.id}`;
  const [forgetting, setForgetting] = useState(false);
  const read = (/** @type {AbortSignal} */ signal) => call("GET", `${route}/risk`, { signal });
  /** @type {{value?: Api["StationRisk"], problem?: Error}} */
  const { value, problem } = useAnswer(read, [desk.imports, desk.station]);
  if (!value?.stays) return html`<${Failure} problem=${problem} />`;
  async function forget() {
    await call("DELETE", `${route}/stays`);
    desk.changed("The imported sessions are forgotten.");
  }
  const tasks = html`
    <div class="row">
      <${Button} icon="upload" onClick=${() => desk.importing("stays")}>Import past sessions<//>
      ${value.stays.records > 0 && html`<${Button} onClick=${() => setForgetting(true)}>Forget imported ones<//>`}
    </div>
  `;
  const question = html`
    <${Confirm} title="Forget the imported sessions?" yes="Forget them" work=${forget}
      text="The stays that were seen in the yard remain." onClose=${() => setForgetting(false)} />
  `;
  return html`
    <p><strong>${value.stays.summary} </strong>${detailOf(value.stays)}</p>
    ${desk.may.operate && tasks} ${forgetting && question}
  `;
}
