// Plans the whole station again, showing the best plan so far and its bounds.
import { Button, Facts, Field, Notice, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { html } from "../lib/html.js";
import { METHODS, money, nearness, number } from "../lib/words.js";
import { JobState, useJob } from "./job.js";

const CHOICES = Object.fromEntries([
  ["", "Each booking keeps its own"],
  ...Object.entries(METHODS).map(([name, text]) => [name, `${name}: ${text}`]),
]);

function Progress({ job: { progress, result }, currency }) {
  const { served, served_bound, cost, cost_bound } = progress;
  const facts = [
    ["Cars served", `${number(served)}, of at most ${number(served_bound)}`],
    ["Expected cost", `${money(cost, currency)}, of at least ${money(cost_bound, currency)}`],
    ["Took", result && `${number(result.solve_seconds, 1)} s`],
  ];
  return html`
    <div class="quote ${result ? "good" : ""}">
      <p role="status">
        <strong>${result ? `Planned. ${nearness(progress)[0]}.` : "The best so far"}</strong>
      </p>
      <${Facts} facts=${facts} />
    </div>
    ${result?.warnings.map((warning) => html`<${Notice} kind="warning">${warning}<//>`)}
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
          Holds that have not begun, on any day, may move within their promises. No confirmed
          booking loses its place.
        </p>
        <${Field} label="Method" name="method" options=${CHOICES} />
        <${Field} label="Time limit (seconds)" name="time_limit_seconds" type="number" min="0.1"
          initial="10" required />
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Plan<//>
      </form>
      <${JobState} job=${job} action=${action} doing="Planning…" />
      ${hasPlan && html`<${Progress} job=${job} currency=${desk.day.currency} />`}
    <//>
  `;
}
