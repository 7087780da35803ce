// Which day is in view, and what the role may do.
import { Button } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { HOUR, addDays, dateOf, longDate } from "../lib/time.js";

export const Pulse = ({ desk: { problem, day } }) => html`
  <span class="pulse ${problem ? "offline" : ""}">
    ${problem ? "Offline" : day.planning ? "Planning" : "Live"}
  </span>
`;

export function Toolbar({ desk }) {
  const { day, may, station } = desk;
  const today = dateOf(day.now);
  // With no date in the address, the page moves on by itself at midnight.
  const show = (date) => desk.go({ date: date === today ? null : date, booking: null });
  const hours = (Date.parse(day.end) - Date.parse(day.start)) / HOUR;
  const task = (name, icon, label, kind) =>
    html`<${Button} ...${{ icon, kind }} onClick=${() => desk.start(name)}>${label}<//>`;
  return html`
    <div class="toolbar">
      <div>
        <h1>${longDate(day.date)}</h1>
        <p class="muted">
          <${Pulse} desk=${desk} />
          ${` · ${station.timezone} time`}
          ${hours !== 24 && ` · the clocks change: ${hours} hours`}
        </p>
      </div>
      <nav class="row" aria-label="Days">
        <${Button} icon="back" aria-label="Previous day" onClick=${() => show(addDays(day.date, -1))} />
        <input type="date" aria-label="Date" value=${day.date} min="1980-01-01"
          max="2199-12-31" required
          onChange=${({ target }) => target.validity.valid && show(target.value)} />
        <${Button} icon="forward" aria-label="Next day" onClick=${() => show(addDays(day.date, 1))} />
        ${day.date !== today && html`<${Button} onClick=${() => show(today)}>Today<//>`}
      </nav>
      <div class="row tasks">
        ${may.runYard && task("NewBooking", "add", "Add booking", "primary")}
        ${may.operate && task("Import", "upload", "Import")}
        ${may.runYard && task("Outages", "outage", "Out of order")}
        ${may.operate && [
          task("Replan", "plan", "Plan again"),
          day.schedule_id && task("Compare", "compare", "Compare"),
        ]}
        ${may.seeCosts && day.schedule_id && task("Download", "download", "Download")}
      </div>
    </div>
  `;
}
