// Inputs that read and write a path of a draft.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, Field } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { same } from "./draft.js";

/** What was typed stays as it is, for as long as it means the draft's value. */
function Bound({ form, at, read, show = (value) => value, empty = null, ...rest }) {
  const [typed, setTyped] = useState(null);
  const valueOf = (text) => (text.trim() ? read(text.trim()) : empty);
  const value = form.get(at);
  const stands = typed !== null && same(valueOf(typed), value);
  function type({ target }) {
    setTyped(target.value);
    form.set(at, valueOf(target.value));
  }
  return html`
    <${Field} name=${at} disabled=${form.locked} onInput=${type} ...${rest}
      value=${stands ? typed : value == null ? "" : show(value)} />
  `;
}

const tidy = (number) => Number(number.toPrecision(12));

export const Text = (props) => html`<${Bound} read=${String} ...${props} />`;

/** With `scale` 100, a share is shown as a percentage. */
export const Amount = ({ scale = 1, ...rest }) => html`
  <${Bound} type="number" min="0" read=${(text) => tidy(text / scale)}
    show=${(value) => tidy(value * scale)} ...${rest} />
`;

/** A list, typed with commas. */
export const Names = (props) => html`
  <${Bound} read=${(text) => text.split(",").map((name) => name.trim()).filter(Boolean)}
    show=${(names) => names.join(", ")} ...${props} />
`;

/** The browser's clock has no 24:00. */
export const Clock = ({ isEnd, ...rest }) => html`
  <${Bound} type="time" read=${(time) => (isEnd && time === "00:00" ? "24:00" : time)}
    show=${(time) => time.replace("24:", "00:")} ...${rest} />
`;

export const Tick = ({ label, hint, type = "checkbox", ...rest }) => html`
  <label class="tick">
    <input type=${type} ...${rest} />
    <span>${label}${hint && html`<small>${hint}</small>`}</span>
  </label>
`;

/** Some of `options` ([value, text]), and never none. Null stands for all. */
export function Toggles({ form, at, label, options, children }) {
  const all = options.map(([value]) => value);
  const chosen = all.filter((value) => form.get(at)?.includes(value) ?? true);
  function flip(flipped) {
    const next = all.filter((value) => chosen.includes(value) !== (value === flipped));
    if (next.length) form.set(at, next.length === all.length ? null : next);
  }
  const toggle = ([value, text]) => html`
    <button type="button" aria-pressed=${chosen.includes(value)}
      disabled=${form.locked} onClick=${() => flip(value)}>${text}</button>
  `;
  return html`
    <div class="field toggles" role="group" aria-label=${label}>
      <span aria-hidden="true">${label}</span>
      <div>${options.map(toggle)}${children}</div>
    </div>
  `;
}

/** A list in the draft. `row(path, item)` gives an item's inputs, and `fresh(list)` a new item. */
export function Rows({ form, at, noun, row, fresh, fewest = 0, kind = "", children }) {
  const items = form.get(at) ?? [];
  const element = useRef(null);
  const [focus, setFocus] = useState(null);
  useLayoutEffect(() => {
    if (focus) element.current.querySelector(focus.on)?.focus();
  }, [focus]);
  function change(next, on) {
    form.set(at, next);
    setFocus({ on });
  }
  const add = () => change([...items, fresh(items)], "li:last-child :is(input, button)");
  const item = (each, index) => html`
    <li>
      <div class="fields" role="group" aria-label="${noun} ${index + 1}">
        ${row(`${at}[${index}]`, each)}
      </div>
      ${!form.locked &&
      html`<${Button} kind="quiet" icon="cancelled" aria-label="Remove ${noun} ${index + 1}"
        disabled=${items.length <= fewest} onClick=${() => change(items.toSpliced(index, 1), ".add")} />`}
    </li>
  `;
  return html`
    <div class="rows ${kind}" ref=${element}>
      ${items.length > 0 && html`<ul>${items.map(item)}</ul>`}
      ${form.locked
        ? !items.length && html`<p class="muted">None.</p>`
        : html`<div class="row"><${Button} kind="add" icon="add" onClick=${add}>Add a ${noun}<//>${children}</div>`}
    </div>
  `;
}

export const Part = ({ title, text, children }) => html`
  <section class="card part">
    <header><h2>${title}</h2>${text && html`<p class="muted">${text}</p>`}</header>
    ${children}
  </section>
`;
