// Takes a file, shows what would be read from it, and only then imports it.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { call, change, download } from "../lib/api.js";
import { Button, Choice, Field, Notice, submitting, valuesOf } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { dateOf } from "../lib/time.js";
import { count } from "../lib/words.js";
import { LOOK_AGAIN, costsMore } from "../settings/consequences.js";
import { KINDS, guessKind } from "./kinds.js";
import { Options, parametersOf } from "./options.js";
import { Flaws, Preview, warningsOf } from "./preview.js";
import { FleetInputs } from "./rotations.js";
import { READING, plainFor } from "./words.js";

const TYPING_MS = 250;
// Each try of a file of rotations parks all the buses.
const TYPING_FOR_A_SEARCH_MS = 700;
const REPLACING = {
  dated: { span: "Only the file's own dates", times: "Only from its first bus to its last", all: "All earlier imports of its kind" },
  weekly: { span: "Nothing: add to the weekly buses", all: "These chargers' weekly buses" },
};

function news(table, { bookings, file, learnt }) {
  if (learnt) return learnt.summary;
  if (!bookings) return `${KINDS[table].label} imported${file ? `: ${count(file.rows, "row")}` : ""}.`;
  const having = (wanted) => bookings.filter(({ status }) => status === wanted).length;
  const placed = bookings.filter(({ session }) => session).length;
  const parts = [[placed, "placed"], [having("rejected"), "turned away"], [having("pending"), "being planned"]];
  const told = parts.flatMap(([cars, words]) => (cars ? `${cars} ${words}` : []));
  return `Of ${count(bookings.length, "booking")}: ${told.join(", ") || "none placed"}.`;
}

export function Import({ desk, table: asked, dropped }) {
  const { day, station } = desk;
  const [file, setFile] = useState(dropped);
  const [chosen, choose] = useState(asked);
  const [values, setValues] = useState("{}");
  const [replace, setReplace] = useState("span");
  const [outdated, setOutdated] = useState(0);
  const action = useAction();
  const form = useRef(null);
  const table = chosen ?? guessKind(file?.name ?? "");
  const kind = KINDS[table];
  const plain = plainFor(table);
  const { charger, ...settings } = parametersOf(JSON.parse(values));

  function request(extra) {
    const [method, route, query] = kind.target(station, charger);
    const asked = { ...settings, ...(table === "blocks" && { replace }), ...query, ...extra };
    return [method, route, { body: file, query: asked }];
  }
  function tryOut(signal) {
    const [method, route, options] = request({ dry_run: true });
    return file ? call(method, route, { ...options, signal }) : Promise.resolve(null);
  }
  const pause = table === "rotations" ? TYPING_FOR_A_SEARCH_MS : TYPING_MS;
  const { value: preview, problem, stale } = useAnswer(tryOut, [file, table, values, replace, outdated], pause);
  const readForm = () => setValues(JSON.stringify(valuesOf(form.current)));
  // Each kind of file has inputs of its own.
  useLayoutEffect(readForm, [table]);

  async function send() {
    if (preview.affected && costsMore((await tryOut()).affected, preview.affected)) {
      return setOutdated(outdated + 1);
    }
    const reply = await change(...request());
    const first = reply.bookings?.[0]?.expected_arrival;
    const onThisDay = reply.bookings?.some((each) => dateOf(each.expected_arrival) === day.date);
    desk.close();
    if (first && !onThisDay) desk.go({ date: dateOf(first) });
    const told = warningsOf(preview);
    const warnings = warningsOf(reply).filter((each) => !told.includes(each));
    desk.changed(news(table, reply), { warnings: warnings.map(plain) });
  }
  function pick({ target }) {
    if (target.files.length) setFile(target.files[0]);
    // So that the same file can be chosen again, once it is mended.
    target.value = "";
  }
  const template = () =>
    action.run(() => download(`templates/${table}`, { format: "xlsx" }, `${table}.xlsx`));
  const chargers = [["", "As the file names them"], ...station.chargers.map(({ id }) => [id, id])];
  const unsettled = problem?.errors?.some(({ message }) => plain(message).includes(READING));
  const settled = Object.keys(settings).length > 0 && table !== "rotations";
  const [columns, rows] = !stale && preview ? kind.shown(preview, desk, charger) : [];
  return html`
    <${Dialog} title="Import a file" onClose=${desk.close}>
      <form class="stack import" ref=${form} onSubmit=${submitting(action, send)} onInput=${readForm}>
        <${Choice} label="The file holds" value=${table} onChange=${choose}
          options=${Object.entries(KINDS).map(([name, { label }]) => [name, label])} />
        <div class="dropzone">
          <label class="button">
            ${file ? "Choose another file" : "Choose a file"}<input type="file" onChange=${pick} />
          </label>
          ${file ? html`<strong>${file.name}</strong>` : html`<span>or drop one on the page</span>`}
          <small>${kind.accepts}.</small>
          ${!kind.noTemplate &&
          html`<button type="button" class="link" onClick=${template}>Download an empty table</button>`}
        </div>
        ${table === "blocks" &&
        html`
          <div class="fields pairs">
            <${Field} label="For charger" name="charger" options=${Object.fromEntries(chargers)} initial="" />
            <${Field} label="It replaces" options=${REPLACING[preview?.file?.weekly ? "weekly" : "dated"]}
              value=${preview?.file?.weekly && replace === "times" ? "span" : replace} onInput=${({ target }) => setReplace(target.value)} />
          </div>
        `}
        ${table === "rotations" && html`<${FleetInputs} station=${station} />`}
        ${file && stale && html`<p class="muted" role="status">Reading the file…</p>`}
        ${!stale && problem && html`<${Flaws} problem=${problem} plain=${plain} />`}
        ${rows && html`<${Preview} reply=${preview} more=${kind.facts?.(preview)} ...${{ plain, columns, rows }} />`}
        <${Options} table=${table} currency=${station.tariff.currency} open=${unsettled || settled} />
        ${outdated > 0 && html`<${Notice} kind="warning" role="alert"><p>${LOOK_AGAIN}</p><//>`}
        ${action.problem && html`<${Flaws} problem=${action.problem} plain=${plain} />`}
        <${Button} kind="primary" type="submit" disabled=${stale || !preview} aria-busy=${action.busy}>
          Import
        <//>
      </form>
    <//>
  `;
}
