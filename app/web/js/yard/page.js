// Who is due, waiting and charging now, for someone who stands in the yard with a phone.
import { useState } from "preact/hooks";
import { useSearch } from "../booking/search.js";
import { Affected } from "../day/affected.js";
import { Notices } from "../day/notices.js";
import { Pulse } from "../day/toolbar.js";
import { Desk } from "../desk.js";
import { listAll } from "../lib/api.js";
import { Failure } from "../lib/controls.js";
import { useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { HOUR, addDays, clock } from "../lib/time.js";
import { Cars } from "./cars.js";
import { QuickWalkIn } from "./walk-in.js";

const DUE_WITHIN = HOUR;
const MOST_FOUND = 20;
const AWAITED = ["pending", "confirmed", "displaced"];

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

function groupsOf(bookings, day) {
  const by = (time) => (one, other) => Date.parse(time(one)) - Date.parse(time(other));
  const having = (...statuses) => bookings.filter(({ status }) => statuses.includes(status));
  const awaited = having(...AWAITED).sort(by((each) => each.expected_arrival));
  return {
    due: awaited.filter((each) => isSoon(each.expected_arrival, day)),
    later: awaited.filter((each) => !isSoon(each.expected_arrival, day)),
    waiting: having("arrived").sort(by((each) => each.session.start)),
    charging: having("charging").sort(by((each) => each.session.end)),
    gone: having("completed", "no_show")
      .sort(by((each) => each.finished_at ?? each.expected_arrival))
      .reverse(),
  };
}

function Groups({ desk, children }) {
  const { day } = desk;
  const { due, waiting, charging, later, gone } = groupsOf(useBookings(desk), day);
  const next = later.length ? ` The next comes at ${clock(later[0].expected_arrival, day)}.` : "";
  const groups = [
    ["Due", due, "confirmed", `Nobody in the next hour.${next}`],
    ["Waiting", waiting, "arrived", "Nobody is waiting."],
    ["Charging", charging, "charging", "No car is charging."],
  ];
  const jump = ([title, bookings]) => html`
    <button type="button" onClick=${() => document.getElementById(title).focus()}>
      <b>${bookings.length}</b> ${title.toLowerCase()}
    </button>
  `;
  const group = ([title, bookings, plain, empty]) => html`
    <section class="card list" aria-label=${title} id=${title} tabindex="-1">
      <h2>${title}</h2>
      ${bookings.length
        ? html`<${Cars} ...${{ bookings, desk, plain }} />`
        : html`<p class="muted">${empty}</p>`}
    </section>
  `;
  const folded = (title, bookings, plain) =>
    bookings.length > 0 &&
    html`
      <details class="card list">
        <summary>${title} (${bookings.length})</summary>
        <${Cars} ...${{ bookings, desk, plain }} />
      </details>
    `;
  return html`
    <div class="card tally">${groups.map(jump)}</div>
    ${children}
    <div class="groups">${groups.map(group)}</div>
    <${Affected} desk=${desk} />
    <div class="columns">
      ${folded("Later today", later, "confirmed")}${folded("Done today", gone, "completed")}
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
      <${Cars} bookings=${all.slice(0, MOST_FOUND)} desk=${desk} plain="confirmed" />
    </section>
    <${Failure} problem=${problem} />
  `;
}

function View({ desk }) {
  const [text, setText] = useState("");
  const search = useSearch(desk, text);
  // A plate that has no booking today names the walk-in. Part of a plate that has one does not.
  const vehicle = search.active && search.settled && !search.here.length ? text.trim() : undefined;
  const walkIn =
    desk.may.operate &&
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
    ${search.active
      ? html`<${Found} search=${search} desk=${desk} />${walkIn}`
      : html`<${Groups} desk=${desk}>${walkIn}<//>`}
  `;
}

export const Yard = (page) => html`<${Desk} ...${page} view=${View} />`;
