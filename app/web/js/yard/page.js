// Who is due, the queue, and each charger as it is now, for someone who stands in the yard with a phone.
import { useState } from "preact/hooks";
import { useSearch } from "../booking/search.js";
import { Affected } from "../day/affected.js";
import { Notices } from "../day/notices.js";
import { Pulse } from "../day/toolbar.js";
import { Desk } from "../desk.js";
import { call, listAll, path } from "../lib/api.js";
import { Failure } from "../lib/controls.js";
import { useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { HOUR, addDays, clock } from "../lib/time.js";
import { Cars } from "./cars.js";
import { Chargers } from "./chargers.js";
import { Unsettled } from "./unsettled.js";
import { QuickWalkIn } from "./walk-in.js";

const DUE_WITHIN = HOUR;
const MOST_FOUND = 20;

const isSoon = (time, day) => Date.parse(time) < Date.parse(day.now) + DUE_WITHIN;

/** Today's bookings and, towards midnight, tomorrow's first. */
function useBookings({ station, day }) {
  const query = { station_id: station.id, date: addDays(day.date, 1), status: "confirmed" };
  const isLate = isSoon(day.end, day);
  const { value = [] } = useAnswer(
    async (signal) => (isLate ? listAll("bookings", query, signal) : []),
    [isLate, day.last_event],
  );
  const isNew = ({ id }) => !day.bookings.some((each) => each.id === id);
  return [...day.bookings, ...value.filter((each) => isSoon(each.expected_arrival, day) && isNew(each))];
}

/** Read again with the day, which waits on the feed. */
function useYard({ station, day }) {
  const read = (signal) => call("GET", path`stations/${station.id}/yard`, { signal });
  return useAnswer(async (signal) => ({ ...(await read(signal)), readAt: Date.now() }), [day]);
}

function groupsOf(bookings, yard, day) {
  const by = (time) => (one, other) => Date.parse(time(one)) - Date.parse(time(other));
  const listed = new Set([yard.queue, yard.on_chargers, yard.unsettled].flat().map(({ id }) => id));
  const others = bookings.filter(({ id }) => !listed.has(id));
  const awaited = others
    .filter(({ stage, status }) => stage === "expected" || (!stage && status !== "rejected"))
    .sort(by((each) => each.expected_arrival));
  return {
    due: awaited.filter((each) => isSoon(each.expected_arrival, day)),
    later: awaited.filter((each) => !isSoon(each.expected_arrival, day)),
    gone: others
      .filter(({ stage }) => ["left", "no_show", "gave_up"].includes(stage))
      .sort(by((each) => each.finished_at ?? each.expected_arrival))
      .reverse(),
  };
}

function Groups({ desk, yard, children }) {
  const { day } = desk;
  const { due, later, gone } = groupsOf(useBookings(desk), yard, day);
  const { queue, unsettled } = yard;
  const next = later.length ? ` The next comes at ${clock(later[0].expected_arrival, day)}.` : "";
  const jump = (title, count, words) => html`
    <button type="button" onClick=${() => document.getElementById(title).focus()}><b>${count}</b> ${words}</button>
  `;
  const group = (title, content) => html`
    <section class="card list" aria-label=${title} id=${title} tabindex="-1"><h2>${title}</h2>${content}</section>
  `;
  const cars = (bookings, empty, more) =>
    bookings.length ? html`<${Cars} ...${{ bookings, desk, ...more }} />` : html`<p class="muted">${empty}</p>`;
  const folded = (title, bookings, plain) =>
    bookings.length > 0 &&
    html`
      <details class="card list">
        <summary>${title} (${bookings.length})</summary>
        <${Cars} ...${{ bookings, desk, plain }} />
      </details>
    `;
  return html`
    <div class="card tally">
      ${jump("Due", due.length, "due")}${jump("Queue", queue.length, "waiting")}
      ${jump("Chargers", yard.chargers.filter(({ state }) => state === "empty").length, "empty")}
      ${unsettled.length > 0 && jump("Unsettled", unsettled.length, "unsettled")}
    </div>
    ${children}
    <div class="groups">
      ${group("Due", cars(due, `Nobody in the next hour.${next}`, { plain: "expected" }))}
      ${group("Queue", cars(queue, "Nobody is waiting.", { plain: "waiting", numbered: true }))}
      ${group("Chargers", html`<${Chargers} yard=${yard} desk=${desk} />`)}
    </div>
    ${unsettled.length > 0 && html`<${Unsettled} bookings=${unsettled} desk=${desk} />`}
    <${Affected} desk=${desk} />
    <div class="columns">
      ${folded("Later today", later, "expected")}${folded("Done today", gone, "left")}
    </div>
  `;
}

function Found({ search: { all, settled, isCut, problem }, desk }) {
  const nearest = all.length > MOST_FOUND ? `, of which these are the nearest to now` : "";
  const found = isCut ? "Too many to list. Type more of it" : `${all.length} found${nearest}`;
  const summary = all.length ? found : "No booking on any day";
  return html`
    <section class="card list" aria-label="Found">
      <h2 aria-live="polite">${all.length || settled ? summary : "Searching…"}</h2>
      <${Cars} bookings=${all.slice(0, MOST_FOUND)} desk=${desk} plain="expected" />
    </section>
    <${Failure} problem=${problem} />
  `;
}

function View({ desk }) {
  const [text, setText] = useState("");
  const search = useSearch(desk, text);
  const { value: yard, problem } = useYard(desk);
  // A plate that has no booking today names the walk-in. Part of a plate that has one does not.
  const vehicle = search.active && search.settled && !search.here.length ? text.trim() : undefined;
  const walkIn =
    desk.may.runYard &&
    html`<${QuickWalkIn} desk=${desk} vehicle=${vehicle} onTaken=${() => setText("")} />`;
  return html`
    <div class="yard-head">
      <div>
        <h1>Yard</h1>
        <p class="muted"><${Pulse} desk=${desk} /> · ${desk.day.now.slice(11, 16)}</p>
      </div>
      <input type="search" aria-label="Find a booking" placeholder="Plate or name" maxlength="200"
        autocomplete="off" value=${text} onInput=${({ target }) => setText(target.value)} />
    </div>
    <${Notices} desk=${desk} />
    <${Failure} problem=${problem} />
    ${search.active
      ? html`<${Found} search=${search} desk=${desk} />${walkIn}`
      : yard && html`<${Groups} desk=${desk} yard=${yard}>${walkIn}<//>`}
  `;
}

export const Yard = (page) => html`<${Desk} ...${page} view=${View} />`;
