// The card that holds the day as a timeline or as tables, with its legend and its search.
import { useState } from "preact/hooks";
import { Choice } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { Icon } from "../lib/icons.js";
import { STATUSES, nameOf } from "../lib/words.js";
import { Tables } from "./tables.js";
import { Timeline } from "./timeline.js";

const VIEWS = [["timeline", "Timeline"], ["table", "Table"]];
const ZOOMS = [[1, "Day"], [2, "12 h"], [4, "6 h"]];

const Legend = ({ day }) => html`
  <ul class="legend" aria-label="Legend">
    <li><span class="swatch hold"><span class="charge" /></span>Hold and its charge</li>
    ${["arrived", "charging", "completed"].map(
      (look) => html`<li><span class="mark ${look}"><${Icon} name=${look} /></span>${STATUSES[look]}</li>`,
    )}
    <li><span class="swatch bus" />Bus</li>
    ${day.chargers.some(({ closed }) => closed.length) &&
    html`<li><span class="swatch closed" />Closed to cars</li>`}
    ${day.outages.length > 0 && html`<li><span class="swatch outage" />Out of order</li>`}
  </ul>
`;

export function Board({ desk }) {
  const [view, setView] = useState("timeline");
  const [zoom, setZoom] = useState(1);
  const [search, setSearch] = useState("");
  const sought = search.trim().toLowerCase();
  const found = desk.day.bookings.filter((each) => nameOf(each).toLowerCase().includes(sought));
  function openFirst(event) {
    event.preventDefault();
    if (sought && found.length) desk.select(found[0]);
  }
  const isTimeline = view === "timeline";
  return html`
    <section class="card board" aria-label="The day">
      <div class="board-head">
        ${isTimeline && html`<${Legend} day=${desk.day} />`}
        <form class="row" role="search" onSubmit=${openFirst}>
          <span class="muted" role="status">${sought && `${found.length} found`}</span>
          <input type="search" aria-label="Find a booking" placeholder="Find a booking"
            onInput=${({ target }) => setSearch(target.value)} />
        </form>
        ${isTimeline && html`<${Choice} label="Zoom" options=${ZOOMS} value=${zoom} onChange=${setZoom} />`}
        <${Choice} label="View" options=${VIEWS} value=${view} onChange=${setView} />
      </div>
      <${isTimeline ? Timeline : Tables} ...${{ desk, found, zoom }} />
    </section>
  `;
}
