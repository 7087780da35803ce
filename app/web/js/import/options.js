// The inputs that settle what a file leaves open.
import { Field } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { COLUMNS, READING } from "./words.js";

const DATE_ORDERS = { "": "As the file shows", dmy: "Day first", mdy: "Month first" };
const DECIMALS = { "": "As the file shows", point: "Point: 1.5", comma: "Comma: 1,5" };
const COLUMN = "column:";

/** The form's values as the parameters of an upload. */
export function parametersOf(values) {
  const isColumn = ([name]) => name.startsWith(COLUMN);
  const entries = Object.entries(values);
  const columns = entries.filter(isColumn).map(([name, header]) => `${name.slice(COLUMN.length)}:${header}`);
  return { ...Object.fromEntries(entries.filter((each) => !isColumn(each))), ...(columns.length && { columns }) };
}

export function Options({ table, currency, open }) {
  const columns = Object.entries(COLUMNS[table]);
  const column = ([field, label]) => html`<${Field} key=${field} label=${label} name=${COLUMN + field} />`;
  return html`
    <details key=${table} open=${open}>
      <summary>${READING}</summary>
      <div class="fields">
        ${table !== "tariff" &&
        html`
          <${Field} label="Dates such as 03/04" name="date_order" options=${DATE_ORDERS} />
          <${Field} label="Decimal mark" name="decimal" options=${DECIMALS} />
          <${Field} label="Time zone" name="timezone" placeholder="The station's" />
          <${Field} label="Sheet" name="sheet" />
          <${Field} label="Encoding" name="charset" placeholder="Such as cp1252" />
        `}
        ${table === "prices" && html`<${Field} label="Price area" name="area" />`}
        ${(table === "prices" || table === "tariff") &&
        html`
          <${Field} label=${table === "prices" ? "Series" : "Which tariff"} name="series" />
          <${Field} label="Exchange rate" name="exchange_rate" type="number" min="0" hint="To ${currency}" />
        `}
      </div>
      ${columns.length > 0 &&
      html`
        <div class="muted">If a column is not found, enter its header. A unit may follow, as in Capacity [Wh].</div>
        <div class="fields" role="group" aria-label="Headers">${columns.map(column)}</div>
      `}
    </details>
  `;
}
