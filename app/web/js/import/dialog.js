// Takes a file, shows what would be read from it, and only then imports it.
import { useState } from "preact/hooks";
import { call, change, download } from "../lib/api.js";
import { Button, Choice, Failure, Field, submitting, valuesOf } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { dateOf } from "../lib/time.js";
import { count } from "../lib/words.js";
import { KINDS, guessKind } from "./kinds.js";
import { Flaws, Preview } from "./preview.js";

const TYPING_MS = 250;
const DATE_ORDERS = { "": "As the file shows", dmy: "Day first", mdy: "Month first" };
const DECIMALS = { "": "As the file shows", point: "Point: 1.5", comma: "Comma: 1,5" };

/** Each is labelled with the parameter that a refusal names. */
const Settings = ({ table, open }) => html`
  <details open=${open}>
    <summary>What the file leaves open</summary>
    <div class="fields">
      <${Field} label="date_order" name="date_order" options=${DATE_ORDERS} />
      <${Field} label="decimal" name="decimal" options=${DECIMALS} />
      <${Field} label="charset" name="charset" placeholder="cp1252" />
      <${Field} label="sheet" name="sheet" />
      <${Field} label="timezone" name="timezone" placeholder="The station's" />
      ${table === "prices" &&
      html`
        <${Field} label="area" name="area" />
        <${Field} label="series" name="series" />
        <${Field} label="exchange_rate" name="exchange_rate" type="number" min="0" />
      `}
    </div>
    <${Field} label="columns" name="columns" hint="field:Header, with a semicolon between them" />
  </details>
`;

function news(table, { bookings, file }) {
  if (!bookings) return `${KINDS[table].label} imported${file ? `: ${count(file.rows, "row")}` : ""}.`;
  const refused = bookings.filter(({ status }) => status === "rejected").length;
  return `${count(bookings.length, "booking")} imported${refused ? `, ${refused} rejected` : ""}.`;
}

export function Import({ desk, table: asked, dropped }) {
  const { day, station } = desk;
  const [file, setFile] = useState(dropped);
  const [chosen, choose] = useState(asked);
  const [values, setValues] = useState("{}");
  const action = useAction();
  const table = chosen ?? guessKind(file?.name ?? "");
  const kind = KINDS[table];
  const { charger, columns, ...settings } = JSON.parse(values);

  function request(extra) {
    const [method, route, query] = kind.target(station, charger);
    const mapped = columns?.split(";").map((each) => each.trim());
    const asked = { ...settings, columns: mapped, ...query, ...extra };
    return [method, route, { body: file, query: asked }];
  }
  function tryOut(signal) {
    const [method, route, options] = request({ dry_run: true });
    return file ? call(method, route, { ...options, signal }) : Promise.resolve(null);
  }
  const { value: preview, problem, stale } = useAnswer(tryOut, [file, table, values], TYPING_MS);

  async function send() {
    const reply = await change(...request());
    const first = reply.bookings?.[0]?.expected_arrival;
    const onThisDay = reply.bookings?.some((each) => dateOf(each.expected_arrival) === day.date);
    desk.close();
    if (first && !onThisDay) desk.go({ date: dateOf(first) });
    desk.changed(news(table, reply));
  }
  function pick({ target }) {
    if (target.files.length) setFile(target.files[0]);
    // So that the same file can be chosen again, once it is mended.
    target.value = "";
  }
  const template = () =>
    action.run(() => download(`templates/${table}`, { format: "xlsx" }, `${table}.xlsx`));
  const chargers = [["", "As the file names them"], ...day.chargers.map(({ id }) => [id, id])];
  const unsettled = problem?.errors?.some(({ row }) => !row);
  const settled = Boolean(columns) || Object.keys(settings).length > 0;
  return html`
    <${Dialog} title="Import a file" onClose=${desk.close}>
      <form class="stack" onSubmit=${submitting(action, send)}
        onInput=${({ currentTarget }) => setValues(JSON.stringify(valuesOf(currentTarget)))}>
        <${Choice} label="The file holds" value=${table} onChange=${choose}
          options=${Object.entries(KINDS).map(([name, { label }]) => [name, label])} />
        <div class="dropzone">
          <label class="button">
            ${file ? "Choose another file" : "Choose a file"}<input type="file" onChange=${pick} />
          </label>
          ${file ? html`<strong>${file.name}</strong>` : html`<span>or drop one on the page</span>`}
          <small>${kind.accepts}.</small>
          <button type="button" class="link" onClick=${template}>Download an empty table</button>
        </div>
        ${table === "blocks" &&
        html`<${Field} label="Charger" name="charger" options=${Object.fromEntries(chargers)} />`}
        ${file && stale && html`<p class="muted" role="status">Reading the file…</p>`}
        ${!stale && problem && html`<${Flaws} problem=${problem} />`}
        ${!stale && preview &&
        html`<${Preview} report=${preview.file} columns=${kind.columns}
          rows=${kind.rows(preview, charger, day)} />`}
        <${Settings} table=${table} open=${unsettled || settled} />
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" disabled=${stale || !preview} aria-busy=${action.busy}>
          Import
        <//>
      </form>
    <//>
  `;
}
