// When the chargers belong to the buses: from rotations, each week, and as imported.
import { useState } from "preact/hooks";
import { Message } from "../frame.js";
import { Problem, call, path } from "../lib/api.js";
import { Button, Table } from "../lib/controls.js";
import { useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock } from "../lib/time.js";
import { count } from "../lib/words.js";
import { NO_DAY } from "./consequences.js";
import { merged, same, useDraft } from "./draft.js";
import { Editor } from "./editor.js";
import { Amount, Part, Rows, Text, Tick, Toggles } from "./inputs.js";
import { Rotations } from "./rotations.js";
import { DAY, DAYS, Days, Hours, Picture, daysInWords, short, spansOf } from "./week.js";

/** The rules of one charger. A row with no `chargers` is for all. */
export const rulesFor = (which, rows) =>
  rows.filter(({ chargers }) => chargers?.includes(which) ?? true).map(({ chargers, ...rule }) => rule);

/** A bus whose charger has gone would otherwise be dropped in silence. */
export function refuseStranded(rows, isStranded) {
  const index = rows.findIndex(isStranded);
  if (index < 0) return;
  const detail = `Weekly bus ${index + 1} is on a charger that is no longer there. Choose its chargers, or remove it.`;
  throw new Problem(409, { detail });
}

/** One row for a rule that several chargers have. */
function rowsOf(calendars) {
  const rows = new Map();
  for (const [id, { weekly_busy }] of Object.entries(calendars)) {
    for (const rule of weekly_busy) {
      const key = JSON.stringify(rule);
      rows.set(key, { ...rule, chargers: [...new Set(rows.get(key)?.chargers).add(id)] });
    }
  }
  const all = Object.keys(calendars).length;
  return [...rows.values()].map((row) => (row.chargers.length < all ? row : { ...row, chargers: null }));
}

/** `chargers` are [which, name]. */
export function WeeklyBuses({ form, chargers }) {
  const rows = form.get("buses");
  const pieces = (rule) => {
    const title = `${daysInWords(rule.days)}, ${rule.start} to ${rule.end}`;
    return spansOf(rule).map(([from, until]) => ({ from, until, title, kind: "taken" }));
  };
  const lanes = chargers.map(([which, name]) => [name, rulesFor(which, rows).flatMap(pieces)]);
  function row(at, rule) {
    const toggle = () => form.set(`${at}.chargers`, rule.chargers ? null : [chargers[0][0]]);
    return html`
      <${Hours} form=${form} at=${at} />
      <${Amount} form=${form} at="${at}.load_kw" label="Draws (kW)" placeholder="Full power" />
      <${Days} form=${form} at=${at} />
      <${Toggles} form=${form} at="${at}.chargers" label="On chargers" options=${chargers}>
        ${!form.locked && chargers.length > 4 &&
        html`<button type="button" class="link" onClick=${toggle}>${rule.chargers ? "All" : "Only the first"}</button>`}
      <//>
    `;
  }
  const fresh = () => ({ days: null, start: "22:00", end: "05:30", load_kw: null, chargers: null });
  return html`
    ${rows.length > 0 &&
    html`<${Picture} label="The week's buses on each charger, as listed below" length=${7 * DAY}
      marks=${DAYS.map(short)} lanes=${lanes} />`}
    <${Rows} form=${form} at="buses" noun="weekly bus" row=${row} fresh=${fresh} />
  `;
}

function importedIn({ busy, icalendar, idle }) {
  const last = busy.map(({ end }) => end).sort().at(-1);
  const parts = [
    last && `${count(busy.length, "block")}, until ${clock(last, NO_DAY)}`,
    icalendar && "a calendar file",
    idle && `open only in ${count(idle.length, "window")}`,
  ];
  return parts.filter(Boolean).join("; ");
}

function Imported({ form, calendars, desk }) {
  const cleared = form.get("cleared");
  const flip = (id) =>
    form.set("cleared", cleared.includes(id) ? cleared.filter((each) => each !== id) : [...cleared, id]);
  const rows = Object.entries(calendars)
    .filter(([, calendar]) => importedIn(calendar))
    .map(([id, calendar]) => [
      id,
      importedIn(calendar),
      html`<${Tick} label="Remove" aria-label="Remove those of ${id}" disabled=${form.locked}
        checked=${cleared.includes(id)} onChange=${() => flip(id)} />`,
    ]);
  return html`
    <${Part} title="From a file"
      text="A timetable with dates, a calendar, or weekly rows such as A1,Mon-Fri,22:00,05:30.">
      ${rows.length > 0 &&
      html`<${Table} caption="Buses with dates" columns=${["Charger", "Has", "On saving"]} rows=${rows} />`}
      ${!form.locked &&
      html`<div><${Button} icon="upload" onClick=${() => desk.importing("blocks")}>Import buses<//></div>`}
    <//>
  `;
}

function DatedBuses({ form, chargers }) {
  const options = Object.fromEntries(chargers.map(({ id }) => [id, id]));
  const row = (at, bus) => html`
    <${Text} form=${form} at="${at}.charger" label="On charger" options=${options} required />
    <${Text} form=${form} at="${at}.start" label="Comes" type="datetime-local" required />
    <${Text} form=${form} at="${at}.end" label="Leaves" type="datetime-local" required min=${bus.start} />
  `;
  return html`
    <${Part} title="On one date" text="Once saved, it is counted with the imported ones below.">
      <${Rows} form=${form} at="dated" noun="dated bus" row=${row} fresh=${() => ({ charger: chargers[0].id })} />
    <//>
  `;
}

function BusEditor({ desk, route, calendars, reread }) {
  const form = useDraft(desk.draftName, { buses: rowsOf(calendars), dated: [], cleared: [] }, !desk.may.operate);
  async function request() {
    const inOrder = (rules) => [...new Set(rules.map((rule) => JSON.stringify(rule)))].sort().map((text) => JSON.parse(text));
    const present = await call("GET", route);
    const isGone = (id) => !Object.hasOwn(present, id);
    const isEdited = (row) => !form.base.buses.some((each) => same(each, row));
    refuseStranded(form.draft.buses, (row) => isEdited(row) && row.chargers?.some(isGone));
    const lost = form.draft.dated.find(({ charger }) => isGone(charger));
    if (lost) throw new Problem(409, { detail: `There is no charger ${lost.charger} now. Choose another for its dated bus.` });
    const changed = Object.entries(present).flatMap(([id, stored]) => {
      const [base, draft] = [form.base, form.draft].map(({ buses }) => inOrder(rulesFor(id, buses)));
      const isCleared = form.draft.cleared.includes(id);
      const added = form.draft.dated.filter(({ charger }) => charger === id).map(({ charger, ...block }) => block);
      if (same(base, draft) && !isCleared && !added.length) return [];
      const busy = [...(isCleared ? [] : stored.busy), ...added];
      const weekly_busy = merged(base, draft, inOrder(stored.weekly_busy));
      return [[id, { ...(!isCleared && stored), busy, weekly_busy }]];
    });
    return [route, Object.fromEntries(changed)];
  }
  return html`
    <${Editor} form=${form} request=${request} query=${{ affected: true }} reread=${reread}>
      <${Part} title="Every week"
        text="No car is given a charger while its bus is due. A time may run past midnight.">
        <${WeeklyBuses} form=${form} chargers=${desk.station.chargers.map(({ id }) => [id, id])} />
      <//>
      ${!form.locked && html`<${DatedBuses} form=${form} chargers=${desk.station.chargers} />`}
      <${Imported} form=${form} calendars=${calendars} desk=${desk} />
    <//>
  `;
}

export function Buses({ desk }) {
  const route = path`stations/${desk.station.id}/calendars`;
  const first = useAnswer((signal) => call("GET", route, { signal }), [desk.imports]);
  const [later, setLater] = useState(null);
  const reread = async () => setLater({ after: first.value, calendars: await call("GET", route) });
  if (first.problem) return html`<${Message} title="The buses cannot be shown" text=${first.problem.message} />`;
  if (!first.value) return html`<p class="muted" role="status">Loading…</p>`;
  const calendars = later?.after === first.value ? later.calendars : first.value;
  return html`<${Rotations} desk=${desk} /><${BusEditor} ...${{ desk, route, calendars, reread }} />`;
}
