// @ts-check
// A study's sentences, margins and figures.
import { useState } from "preact/hooks";
import { Bars } from "../earnings/bars.js";
import { Button, Field, Table, Warnings } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { count, number } from "../lib/words.js";

/** @type {[string, string, number?][]} */
const COLUMNS = [
  ["Asked", "asked"],
  ["Served", "served"],
  ["Mean wait (min)", "mean_wait_minutes", 1],
  ["Long waits", "long_waits"],
  ["kWh", "energy_kwh"],
  ["Revenue", "revenue"],
  ["Energy cost", "energy_cost"],
  ["Demand charges", "demand_cost"],
  ["Margin", "margin"],
  ["Buses blocked", "buses_blocked"],
  ["Bus minutes lost", "bus_minutes_lost"],
];

/** @param {{variants: any[], onApply: false | ((variant: any) => void)}} props */
function Margins({ variants, onApply }) {
  const least = Math.min(0, ...variants.map((each) => each.monthly_margin.low));
  const width = Math.max(1, ...variants.map((each) => each.monthly_margin.high)) - least;
  /** @type {(look: string, one: number, other: number) => unknown} */
  const mark = (look, one, other) => {
    const [left, across] = [Math.min(one, other) - least, Math.abs(one - other)];
    return html`<i class=${look} style=${{ left: `${(left / width) * 100}%`, width: `${(across / width) * 100}%` }} />`;
  };
  /** @param {any} variant */
  function row(variant) {
    const { low, expected, high } = variant.monthly_margin;
    const applies = onApply && Object.keys(variant.changes).length > 0;
    return html`
      <li>
        <span>${variant.name}</span>
        <span class="reach">${mark(expected > 0 ? "gain" : "loss", 0, expected)}${mark("range", low, high)}</span>
        <span class="figure"><b>${number(expected)}</b><small>${number(low)} to ${number(high)}</small></span>
        ${applies && html`<${Button} kind="small" aria-label="Apply ${variant.name}" onClick=${() => onApply(variant)}>Apply<//>`}
      </li>
    `;
  }
  return html`<ul class="margins">${variants.map(row)}</ul>`;
}

/** @param {{variants: any[]}} props */
function TurnedAway({ variants }) {
  const middle = variants.filter((each) => !Object.keys(each.changes).length);
  const [name, setName] = useState((middle[Math.floor((middle.length - 1) / 2)] ?? variants[0]).name);
  const shown = variants.find((each) => each.name === name);
  /** @type {number[]} */
  const hours = shown.turned_away_by_hour;
  const columns = hours.map((cars, hour) => ({
    cars,
    label: hour % 3 ? "" : hour,
    title: `From ${hour}:00`,
  }));
  const series = [{ name: "Cars", look: "outlay", read: (/** @type {any} */ column) => column.cars }];
  const summary = `${count(shown.turned_away, "car")} turned away, the most from ${hours.indexOf(Math.max(...hours))}:00`;
  return html`
    <${Field} label="Variant" options=${Object.fromEntries(variants.map((each) => [each.name, each.name]))}
      value=${name} onChange=${(/** @type {any} */ event) => setName(event.target.value)} />
    ${shown.turned_away ? html`<${Bars} ...${{ summary, columns, series }} write=${number} />` : html`<p>Everyone found room.</p>`}
  `;
}

/** @param {{result: any, onApply: false | ((variant: any) => void)}} props */
export function Result({ result: { variants, summary, warnings, currency, days, start }, onApply }) {
  /** @param {any} variant */
  const row = (variant) => [
    variant.name,
    ...COLUMNS.map(([, name, digits]) => number(variant[name], digits)),
  ];
  return html`
    <section class="card panel" aria-label="In short">
      <h2>In short</h2>
      ${summary.map((/** @type {string} */ sentence) => html`<p>${sentence}</p>`)}
    </section>
    <${Warnings} warnings=${warnings} />
    <section class="card panel" aria-label="Margin a month">
      <h2>Margin a month, in ${currency}</h2>
      <p class="muted">The line is the range of eight months in ten.</p>
      <${Margins} variants=${variants} onApply=${onApply} />
    </section>
    <section class="card panel" aria-label="Cars turned away">
      <h2>Cars turned away, by hour</h2>
      <${TurnedAway} variants=${variants} />
    </section>
    <div class="card panel">
      <${Table} caption="All figures, for ${count(days, "day")} from ${start}" figuresFrom=${1}
        columns=${["Variant", ...COLUMNS.map(([title]) => title)]} rows=${variants.map(row)} />
    </div>
  `;
}
