// What the depot earned in a week or a month.
import { useState } from "preact/hooks";
import { call, download, path } from "../lib/api.js";
import { Button, Choice, Failure, Warnings } from "../lib/controls.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { addDays, isDate, todayIn } from "../lib/time.js";
import { periodOf } from "./periods.js";
import { Report } from "./report.js";
import { Repricing } from "./reprice.js";
import { Statement } from "./statement.js";

const SPANS = [["week", "Week"], ["month", "Month"]];
const FORMATS = [["xlsx", "Excel"], ["csv", "CSV"]];

const NoPrice = ({ may, go }) => html`
  <div class="notice">
    <p><strong>Drivers are charged nothing. </strong>Without a price for them, this page shows only costs.</p>
    ${may.operate &&
    html`<${Button} onClick=${() => go({ page: "settings", section: "prices", span: null, date: null })}>
      Set a price
    <//>`}
  </div>
`;

export function Earnings({ station, may, place, go }) {
  const today = todayIn(station.timezone);
  const span = place.span === "month" ? "month" : "week";
  const period = periodOf(span, isDate(place.date) ? place.date : today);
  const { start, end } = period;
  const route = path`stations/${station.id}/report`;
  const [repricing, setRepricing] = useState(false);
  const [stating, setStating] = useState(false);
  const [repriced, setRepriced] = useState(0);
  const { value, problem, stale } = useAnswer(
    async (signal) => ({ period, report: await call("GET", route, { query: { start, end }, signal }) }),
    [start, end, repriced],
  );
  const saving = useAction();
  const save = (format) =>
    download(`${route}/file`, { start, end, format }, `${station.id}_${start}_${end}.${format}`);
  return html`
    <div class="day" aria-busy=${stale}>
      <div class="toolbar">
        <div><h1>${period.title}</h1><p class="muted">Earnings</p></div>
        <nav class="row" aria-label="Periods">
          <${Button} icon="back" aria-label="Previous ${span}" onClick=${() => go({ date: addDays(start, -1) })} />
          <${Choice} label="Period" options=${SPANS} value=${span} onChange=${(span) => go({ span })} />
          <${Button} icon="forward" aria-label="Next ${span}" onClick=${() => go({ date: addDays(end, 1) })} />
          ${(today < start || today > end) &&
          html`<${Button} onClick=${() => go({ date: null })}>This ${span}<//>`}
        </nav>
        <div class="row downloads" aria-busy=${saving.busy}>
          ${FORMATS.map(
            ([format, name]) => html`
              <${Button} icon="download" aria-label="Download as ${name}"
                onClick=${() => saving.run(() => save(format))}>${name}<//>
            `,
          )}
          <${Button} onClick=${() => setStating(true)}>Statement…<//>
          ${may.operate && start <= today && html`<${Button} onClick=${() => setRepricing(true)}>Price again…<//>`}
        </div>
      </div>
      <${Failure} problem=${problem ?? saving.problem} />
      <${Warnings} warnings=${value?.report.warnings} />
      ${!station.driver_price && html`<${NoPrice} may=${may} go=${go} />`}
      ${value && html`<${Report} ...${value} onDay=${(date) => go({ page: null, span: null, date })} />`}
      ${stating && html`<${Statement} station=${station} period=${period} onClose=${() => setStating(false)} />`}
      ${repricing &&
      html`<${Repricing} stationId=${station.id} period=${period} onDone=${() => setRepriced(repriced + 1)}
        onClose=${() => setRepricing(false)} />`}
    </div>
  `;
}
