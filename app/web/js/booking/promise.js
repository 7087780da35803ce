// What a booking promises its driver, in plain words.
import { html } from "../lib/html.js";
import { clock } from "../lib/time.js";
import { chance, duration } from "../lib/words.js";

export function Promises({ terms, session, day }) {
  const wait = terms.max_wait_minutes;
  const start = wait ? `within ${duration(wait)} of arrival` : "on arrival";
  // The promise is the risk that was agreed, unless this session cannot keep it.
  const risk = chance(Math.max(terms.wait_risk, session.wait_risk));
  // With shared chargers, even a punctual car can be kept waiting by the others.
  const certain = session.firm && !terms.arrival_std_minutes && terms.distribution !== "history";
  return html`
    <ul class="promises">
      <li>Starts ${start}.</li>
      ${!certain && html`<li>The chance of ${wait ? "a longer" : "a"} wait is at most ${risk}.</li>`}
      <li>Keeps its place if it comes by ${clock(session.last_start, day)}.</li>
      ${session.leave_by && html`<li>Must be gone by ${clock(session.leave_by, day)}.</li>`}
      ${!session.firm && html`<li>The charger is named at check-in.</li>`}
    </ul>
  `;
}
