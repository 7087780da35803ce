// Plans the whole station again, showing the best plan so far and its bounds.
import { Advanced, Button, Facts, Field, Warnings, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { html } from "../lib/html.js";
import { METHODS, money, nearness, number } from "../lib/words.js";
import { JobState, useJob } from "./job.js";

/** Chargers are shared by a whole station or not at all, so only such a station offers it. */
const choicesAt = ({ shared }) =>
  Object.fromEntries([
    ["", "Each booking keeps its own"],
    ...Object.entries(METHODS)
      .filter(([name]) => shared || name !== "shared")
      .map(([name, text]) => [name, `${text} (${name})`]),
  ]);

function Progress({ job: { progress, result }, desk: { day, shared } }) {
  const { served, served_bound, cost, cost_bound } = progress;
  const sum = (amount) => money(amount, day.currency);
  // The bounds of shared chargers are those of a day with no lateness, and tell an operator little.
  const facts = [
    ["Cars with a place", number(served) + (shared ? "" : `, of at most ${number(served_bound)}`)],
    ["Expected cost", sum(cost) + (shared ? "" : `, of at least ${sum(cost_bound)}`)],
    ["Of that, peak demand", result?.demand_cost > 0 && sum(result.demand_cost)],
    ["Took", result && `${number(result.solve_seconds, 1)} s`],
  ];
  const done = shared ? "Planned." : `Planned. ${nearness(progress)[0]}.`;
  return html`
    <div class="quote ${result ? "good" : ""}">
      <p role="status"><strong>${result ? done : "The best so far"}</strong></p>
      <${Facts} facts=${facts} />
    </div>
    <${Warnings} warnings=${result?.warnings} />
  `;
}

export function Replan({ desk }) {
  const { job, action, follow } = useJob(({ status }) =>
    desk.changed(status === "succeeded" && "The station was planned again."),
  );
  const plan = (values) => follow("schedules", { station_id: desk.station.id, ...values });
  const hasPlan = job?.progress && (job.result || action.busy);
  return html`
    <${Dialog} title="Plan again" onClose=${desk.close}>
      <form class="stack" onSubmit=${submitting(action, plan)}>
        <p class="muted">
          ${desk.shared ? "Cars that have not checked in" : "Holds that have not begun"}, on any day, may
          move to cheaper time within their promises. No confirmed booking loses its place.
        </p>
        <${Advanced}>
          <${Field} label="Method" name="method" options=${choicesAt(desk)} />
          <${Field} label="Time limit (seconds)" name="time_limit_seconds" type="number" min="0.1"
            initial="10" />
        <//>
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Plan<//>
      </form>
      <${JobState} job=${job} action=${action} doing="Planning…" />
      ${hasPlan && html`<${Progress} job=${job} desk=${desk} />`}
    <//>
  `;
}
