// What a hold promises its driver, in plain words.
import { html } from "../lib/html.js";
import { clock } from "../lib/time.js";
import { duration, odds } from "../lib/words.js";

export function Promises({ terms, session, day }) {
  const wait = terms.max_wait_minutes;
  const start = wait ? `within ${duration(wait)} of arrival` : "on arrival";
  // The promise is the risk that was agreed, unless this hold cannot keep it.
  const agreed = (name) => odds(Math.max(terms[name], session[name]));
  const known = terms.arrival_std_minutes === 0 && terms.distribution !== "history";
  return html`
    <ul class="promises">
      <li>Starts ${start}${known ? "" : `, ${agreed("wait_risk")}`}.</li>
      <li>
        Keeps its place if it comes by ${clock(session.last_start, day)}.
        ${!known && ` It does ${agreed("late_risk")}.`}
      </li>
    </ul>
  `;
}
