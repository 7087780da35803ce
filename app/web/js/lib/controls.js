// The small parts that every view is built of.
import { useId } from "preact/hooks";
import { html } from "./html.js";
import { Icon } from "./icons.js";
import { inPageWords, labelOf } from "./messages.js";
import { ALERTS, alertOf, stateOf } from "./words.js";

export const Button = ({ icon, kind = "", children, ...rest }) => html`
  <button type="button" class="button ${kind}" ...${rest}><${Icon} name=${icon} />${children}</button>
`;

/** An input, or with `options` ({value: label}) a select. */
export function Field({ label, hint, options, initial, ...rest }) {
  const id = useId();
  const shared = { id, "aria-describedby": hint && `${id}-hint`, ...rest };
  const option = ([value, text]) =>
    html`<option value=${value} defaultSelected=${value === initial}>${text}</option>`;
  const step = rest.type === "number" ? "any" : undefined;
  return html`
    <div class="field">
      <label for=${id}>${label}</label>
      ${options
        ? html`<select ...${shared}>${Object.entries(options).map(option)}</select>`
        : html`<input defaultValue=${initial} step=${step} autocomplete="off" ...${shared} />`}
      ${hint && html`<small id="${id}-hint">${hint}</small>`}
    </div>
  `;
}

/** A form's filled fields by name, with numbers as numbers. */
export function valuesOf(form) {
  const filled = [...form.elements].filter((input) => input.name && input.value.trim());
  const read = (input) => (input.type === "number" ? input.valueAsNumber : input.value.trim());
  return Object.fromEntries(filled.map((input) => [input.name, read(input)]));
}

/** A submit handler that runs `work(values)` as an action. */
export const submitting = (action, work) => (event) => {
  event.preventDefault();
  const values = valuesOf(event.currentTarget);
  action.run(() => work(values));
};

/** One choice of a few, all in view. */
export const Choice = ({ label, options, value, onChange }) => html`
  <div class="choice" role="group" aria-label=${label}>
    ${options.map(
      ([each, text]) => html`
        <button type="button" aria-pressed=${each === value} onClick=${() => onChange(each)}>
          ${text}
        </button>
      `,
    )}
  </div>
`;

export const Notice = ({ kind = "", role, children }) => html`
  <div class="notice ${kind}" role=${role}><${Icon} name="alert" />${children}</div>
`;

export function Failure({ problem }) {
  if (!problem) return null;
  const line = ({ field, message }) => (field ? `${labelOf(field)}: ` : "") + inPageWords(message);
  const lines = (problem.errors?.length ? problem.errors : [problem]).map(line);
  return html`
    <${Notice} kind="bad" role="alert"><div>${lines.map((text) => html`<p>${text}</p>`)}</div><//>
  `;
}

/** A reply's `warnings`, each once. */
export const Warnings = ({ warnings }) =>
  [...new Set(warnings)].map((text) => html`<${Notice} kind="warning"><p>${inPageWords(text)}</p><//>`);

/** An alert outranks the status. */
export const lookOf = (booking) => (alertOf(booking) ? "alert" : booking.unsettled ? "warning" : booking.status);

export const badgeOf = (booking) => ALERTS[alertOf(booking)?.type] ?? stateOf(booking);

export const Badge = ({ booking }) => html`
  <span class="badge ${lookOf(booking)}">
    <${Icon} name=${lookOf(booking)} />
    ${badgeOf(booking)}
  </span>
`;

/** `rows` are lists of cells. Columns from `figuresFrom` on hold numbers. */
export function Table({ caption, columns, rows, figuresFrom = Infinity }) {
  const align = (index) => (index >= figuresFrom ? "figure" : undefined);
  const cell = (content, index) => html`<td class=${align(index)}>${content}</td>`;
  return html`
    <div class="table" role="region" aria-label=${caption} tabindex="0">
      <table>
        <caption>${caption}</caption>
        <thead>
          <tr>${columns.map((name, i) => html`<th scope="col" class=${align(i)}>${name}</th>`)}</tr>
        </thead>
        <tbody>${rows.map((row) => html`<tr>${row.map(cell)}</tr>`)}</tbody>
      </table>
    </div>
  `;
}

/** [name, value] pairs. Those with no value are left out. */
export const Facts = ({ facts }) => html`
  <dl class="facts">
    ${facts.map(([name, value]) => value && html`<dt>${name}</dt><dd>${value}</dd>`)}
  </dl>
`;

/** [name, value, note] for each of six headline figures. */
export const FigureCards = ({ figures }) => html`
  <dl class="card figures">
    ${figures.map(
      ([name, value, note]) => html`
        <div><dt>${name}</dt><dd class="value">${value}</dd><dd class="note">${note}</dd></div>
      `,
    )}
  </dl>
`;

/** What an operator seldom needs, folded away. */
export const Advanced = ({ children }) => html`
  <details><summary>Advanced</summary><div class="stack">${children}</div></details>
`;
