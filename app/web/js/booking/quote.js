// What a booking would get, or why it would not and when it could.
import { Button, Failure } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { inPageWords } from "../lib/messages.js";
import { clock, period } from "../lib/time.js";
import { REASONS, money, number } from "../lib/words.js";
import { Promises } from "./promise.js";

const Offer = ({ session, demand_cost, terms, day }) => html`
  <p class="row">
    <strong>
      Available: ${session.firm ? `charger ${session.charger_id}, ` : "about "}
      ${period(session.start, session.end, day)}
    </strong>
    <span class="spacer" />
    <span class="muted">${number(session.energy_kwh, 1)} kWh</span>
    ${session.price != null && html`<strong>Driver pays ${money(session.price, day.currency)}</strong>`}
  </p>
  ${session.expected_cost != null &&
  html`<p>Costs the depot ${money(session.expected_cost, day.currency)}${session.price != null &&
    session.price < session.expected_cost && html`, <strong>which is more than the driver pays</strong>`}.</p>`}
  <${Promises} ...${{ terms, session, day }} />
  ${demand_cost > 0 &&
  html`<p>It raises this month's peak, which costs the depot ${money(demand_cost, day.currency)} more.</p>`}
`;

const Refusal = ({ reason, detail, alternatives, day, onPick }) => html`
  <p><strong>${REASONS[reason]}. </strong>${inPageWords(detail)}</p>
  <div class="row">
    ${alternatives.map(
      (time) => html`<${Button} kind="small" onClick=${() => onPick(time)}>Try ${clock(time, day)}<//>`,
    )}
  </div>
`;

export function Quote({ quote: { value, problem, stale }, ...shared }) {
  if (problem) return html`<${Failure} problem=${problem} />`;
  const look = value ? (value.available ? "good" : "warning") : "";
  return html`
    <div class="quote ${look}" role="status" aria-label="Quote" aria-busy=${stale}>
      ${value
        ? html`<${value.available ? Offer : Refusal} ...${value} ...${shared} />`
        : html`<p>${stale ? "Looking for a place…" : "Fill in the arrival and the need."}</p>`}
      ${value?.warnings.map((warning) => html`<p class="muted">${inPageWords(warning)}</p>`)}
    </div>
  `;
}
