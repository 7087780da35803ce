// A row for each charger, with the price and the site's load under them on the same axis.
import { useLayoutEffect, useRef } from "preact/hooks";
import { html } from "../lib/html.js";
import { clock, offsetOf, offsetsAt } from "../lib/time.js";
import { axisOf } from "./axis.js";
import { CabinetLane } from "./cabinets.js";
import { Charts } from "./charts.js";
import { moveFocus } from "./keys.js";
import { Lane } from "./lane.js";

const MOST_TALL_ROWS = 10;

/** With a row too for a charger that has been removed, if it had a hold on this day. */
function lanesOf(day, axis) {
  const toCars = (charger) =>
    charger.public
      ? [...charger.closed, ...day.closed.map((each) => ({ ...each, note: "the gates are closed" }))]
      : [{ start: day.start, end: day.end, note: "for buses only" }];
  const lanes = new Map(day.chargers.map((each) => [each.id, { ...each, closed: toCars(each), held: [] }]));
  for (const booking of day.bookings) {
    const { charger_id: id, hold_from, hold_until } = booking.session ?? {};
    if (!id || axis.share(hold_from) === axis.share(hold_until)) continue;
    if (!lanes.has(id)) lanes.set(id, { id, buses: [], closed: [], held: [] });
    lanes.get(id).held.push(booking);
  }
  const begins = (booking) => Date.parse(booking.session.hold_from);
  for (const { held } of lanes.values()) held.sort((one, other) => begins(one) - begins(other));
  return [...lanes.values()];
}

function Hours({ day, axis }) {
  const label = (mark) => {
    const hour = mark.slice(11, 13);
    return offsetsAt(day, hour).indexOf(offsetOf(mark)) > 0 ? `${hour} again` : hour;
  };
  return html`
    <div class="lane hours" aria-hidden="true">
      <div class="lane-name" />
      <div class="track">
        ${day.hours.map((mark) => html`<span style=${axis.at(mark)}>${label(mark)}</span>`)}
        ${axis.covers(day.now) && html`<b style=${axis.at(day.now)}>${clock(day.now, day).slice(0, 5)}</b>`}
      </div>
    </div>
  `;
}

const Grid = ({ day, axis }) => html`
  <div class="grid" aria-hidden="true">
    ${day.hours.map((mark) => html`<i style=${axis.at(mark)} />`)}
  </div>
`;

const Now = ({ day, axis }) =>
  axis.covers(day.now) && html`<div class="grid now"><i style=${axis.at(day.now)} /></div>`;

export function Timeline({ desk, found, zoom }) {
  const { day, selected } = desk;
  const scroller = useRef(null);
  const axis = axisOf(day.start, day.end);
  const lanes = lanesOf(day, axis);
  const held = lanes.flatMap((lane) => lane.held);
  // The timeline is one stop for the Tab key, and the arrow keys move within it.
  const entry =
    held.find(({ id }) => id === selected) ??
    held.find(({ status }) => status !== "completed") ??
    held[0];

  useLayoutEffect(() => {
    const view = scroller.current;
    const focus = axis.covers(day.now) ? day.now : (entry?.session.hold_from ?? day.start);
    view.scrollLeft = axis.share(focus) * view.scrollWidth - view.clientWidth / 2;
  }, [day.date, zoom]);
  useLayoutEffect(() => {
    const options = { block: "nearest", inline: "nearest" };
    scroller.current.querySelector(".selected")?.scrollIntoView(options);
  }, [selected, zoom]);

  // Many rows share what is left of the screen, wherever the notices above have pushed them.
  useLayoutEffect(() => {
    const view = scroller.current;
    view.style.setProperty("--top", `${Math.round(view.getBoundingClientRect().top + scrollY)}px`);
  });

  const rows = lanes.length + day.cabinets.length;
  const lastOf = ({ chargers }) => lanes.findLast(({ id }) => chargers.includes(id));
  const cabinetUnder = new Map(day.cabinets.map((each) => [lastOf(each), each]));
  const row = (lane) => html`
    <${Lane} key=${lane.id} lane=${lane} ...${shared} />
    ${cabinetUnder.has(lane) && html`<${CabinetLane} cabinet=${cabinetUnder.get(lane)} day=${day} axis=${axis} />`}
  `;
  const looks = rows > MOST_TALL_ROWS ? `dense ${zoom === 1 ? "fitted" : ""}` : "";
  const shared = { desk, axis, entry, found: new Set(found) };
  return html`
    <div class="timeline ${looks}" ref=${scroller}
      role="group" aria-label="Timeline. The arrow keys move between bookings."
      tabindex=${entry ? undefined : 0} onKeyDown=${moveFocus}>
      <div class="sheet" style=${{ "--zoom": String(zoom), "--rows": String(rows) }}>
        <${Hours} day=${day} axis=${axis} />
        <div class="lanes">
          <${Grid} day=${day} axis=${axis} />
          ${lanes.map(row)}
          <${Now} day=${day} axis=${axis} />
        </div>
        <${Charts} desk=${desk} axis=${axis}>
          <${Grid} day=${day} axis=${axis} /><${Now} day=${day} axis=${axis} />
        <//>
      </div>
    </div>
  `;
}
