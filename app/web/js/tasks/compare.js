// The day's bookings planned by every method, side by side.
import { path } from "../lib/api.js";
import { Advanced, Button, Facts, Field, Table, Warnings, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { html } from "../lib/html.js";
import { METHODS, count, money, number, percent } from "../lib/words.js";
import { JobState, useJob } from "./job.js";

/** Each column of the chart: its name, how to read it, and how to write it. */
const measuresIn = (currency) => [
  ["Cars with a place", (each) => each.served, number],
  ["Cost a car", (each) => each.measured_cost / (each.served || 1), (sum) => money(sum, currency)],
  ["Chance of a long wait", (each) => each.worst_wait_risk, percent],
  ["Chance of being too late", (each) => each.worst_late_risk, percent],
  ["Charger hours a car", (each) => each.held_hours / (each.served || 1), (hours) => number(hours, 2)],
];

function Chart({ comparison: { rows, bookings, currency }, inUse }) {
  const order = Object.keys(METHODS);
  const planned = rows.filter((row) => row.figures);
  planned.sort((one, other) => order.indexOf(one.method) - order.indexOf(other.method));
  const measures = measuresIn(currency);
  const bar = (figures) => ([, read, write]) => {
    const most = Math.max(...planned.map((row) => Math.abs(read(row.figures)))) || 1;
    const width = `${(Math.abs(read(figures)) / most) * 100}%`;
    return html`${write(read(figures))}<span class="bar"><i style=${{ width }} /></span>`;
  };
  const row = ({ method, figures }) => [
    html`<b>${METHODS[method]}</b>${method === inUse && html`<small>In use here</small>`}`,
    ...measures.map(bar(figures)),
  ];
  return html`
    <div class="comparison">
      <${Table} caption="${count(bookings, "booking")}, planned by each method"
        columns=${["Method", ...measures.map(([name]) => name)]} rows=${planned.map(row)} />
    </div>
    <p class="muted">
      Costs and chances come from trying the same random arrivals on every plan. A chance
      is that of the car which fares worst.
    </p>
    ${rows.map(({ method, error }) => error && html`<p><b>${METHODS[method]}: </b>${error}</p>`)}
    <${Warnings} warnings=${planned.flatMap(({ figures }) => figures.warnings)} />
  `;
}

export function Compare({ desk }) {
  const { job, action, follow } = useJob();
  const compare = (values) => follow(path`schedules/${desk.day.schedule_id}/compare`, values);
  return html`
    <${Dialog} title="Compare methods" kind="wide" onClose=${desk.close}>
      <form class="stack" onSubmit=${submitting(action, compare)}>
        <div class="row">
          <p class="muted spacer">
            Plans this day's bookings afresh by each method. The schedule does not change.
          </p>
          <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Compare<//>
        </div>
        <${JobState} job=${job} action=${action} doing="Comparing…" />
        ${job?.result && html`<${Chart} comparison=${job.result} inUse=${desk.station.policy.method} />`}
        <${Advanced}>
          <${Field} label="Seconds for each" name="time_limit_seconds" type="number" min="0.1"
            initial="2" />
          <${Facts} facts=${Object.entries(METHODS)} />
        <//>
      </form>
    <//>
  `;
}
