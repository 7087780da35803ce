// What the depot pays for electricity, and what a driver pays the depot.
import { useState } from "preact/hooks";
import { Button, Field } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { money, number } from "../lib/words.js";
import { Amount, Part, Rows, Text } from "./inputs.js";
import { Repricing } from "./reprice.js";
import { DAY, DAYS, Days, Hours, MONTHS, Months, Picture, short, spansOf, timeOf } from "./week.js";

/** Each day's stretches of one whole price, and its hours that count for a peak charge. */
function weekOf(tariff, month) {
  const inMonth = (rules) =>
    rules.filter(({ months }) => months?.includes(month) ?? true).map((rule) => ({ ...rule, spans: spansOf(rule) }));
  const [bands, fees, peaks] = [tariff.bands, tariff.surcharges, tariff.demand_charges].map(inMonth);
  const at = (rules, minute) =>
    rules.filter(({ spans }) => spans.some(([from, until]) => from <= minute && minute < until));
  const priceAt = (minute) =>
    at(fees, minute).reduce((sum, fee) => sum + fee.price, at(bands, minute)[0]?.price ?? tariff.default_price) *
    (1 + tariff.tax_percent / 100);
  const edges = [...bands, ...fees, ...peaks].flatMap(({ spans }) => spans.flat().map((each) => each % DAY));
  const starts = [...new Set([0, ...edges])].sort((one, other) => one - other);
  const stretches = (valueAt) =>
    starts
      .map((from) => ({ from, value: valueAt(from) }))
      .filter(({ value }, n, all) => value !== all[n - 1]?.value)
      .map((each, n, all) => ({ ...each, until: all[n + 1]?.from ?? DAY }));
  return DAYS.map((_, day) => ({
    prices: stretches((minute) => priceAt(day * DAY + minute)),
    peaks: stretches((minute) => at(peaks, day * DAY + minute).length > 0).filter(({ value }) => value),
  }));
}

function PriceWeek({ tariff }) {
  const [month, setMonth] = useState(new Date().getMonth() + 1);
  const week = weekOf(tariff, month);
  const values = week.flatMap(({ prices }) => prices.map(({ value }) => value));
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const priced = (value) => money(value, tariff.currency ?? "", 4);
  const piece = (each) => ({
    ...each,
    kind: "priced",
    depth: (each.value - least) / (most - least || 1),
    text: number(each.value, 3),
    title: `${timeOf(each.from)} to ${timeOf(each.until)}: ${priced(each.value)}`,
  });
  const lanes = week.map(({ prices, peaks }, day) => [
    short(DAYS[day]),
    [...prices.map(piece), ...peaks.map((each) => ({ ...each, kind: "peak" }))],
  ]);
  const span = least === most ? priced(least) : `${priced(least)} to ${priced(most)}`;
  const words = `A kWh costs ${span}, with fees and tax.`;
  const isSeasonal = [tariff.bands, tariff.surcharges, tariff.demand_charges].flat().some((each) => each.months);
  return html`
    <${Picture} label=${words} length=${DAY} marks=${["00:00", "06:00", "12:00", "18:00"]} lanes=${lanes} />
    <div class="row">
      <p class="muted spacer">
        ${words}${week.some(({ peaks }) => peaks.length) && " Underlined hours count for a peak charge."}
      </p>
      ${isSeasonal &&
      html`
        <select aria-label="Month shown" value=${month} onChange=${({ target }) => setMonth(Number(target.value))}>
          ${MONTHS.map((name, n) => html`<option value=${n + 1}>${name}</option>`)}
        </select>
      `}
    </div>
  `;
}

export const StandardPrice = ({ form }) => html`
  <${Text} form=${form} at="tariff.currency" label="Currency" required maxlength="3"
    read=${(code) => code.toUpperCase()} />
  <${Amount} form=${form} at="tariff.default_price" label="Standard price per kWh" min=${null} required />
`;

const WAYS = { per_kwh: "A price per kWh", margin_percent: "Cost + margin" };

const FEES = [
  ["no_show_fee", "Fee for not coming"],
  ["idle_per_minute", "Fee for an idle minute"],
  ["idle_grace_minutes", "Free idle minutes"],
  ["tax_percent", "Included in these: VAT (%)"],
];

export function DriverPrice({ form, unset = "Not set" }) {
  const price = form.get("driver_price");
  // An input that is being typed in is empty, and must not change the way.
  const way = price ? (price.margin_percent == null ? "per_kwh" : "margin_percent") : "";
  function choose({ target: { value } }) {
    const start = { per_kwh: null, margin_percent: null, [value]: "" };
    form.set("driver_price", value ? { per_session: 0, ...price, ...start } : null);
  }
  return html`
    <div class="fields">
      <${Field} label="Drivers pay" options=${{ "": unset, ...WAYS }} value=${way} disabled=${form.locked} onInput=${choose} />
      ${way === "per_kwh" &&
      html`<${Amount} form=${form} at="driver_price.per_kwh" label="Driver's price per kWh" show=${String}
        required=${price.per_kwh === ""} />`}
      ${way === "margin_percent" &&
      html`<${Amount} form=${form} at="driver_price.margin_percent" label="Margin (%)" min="-100" show=${String}
        empty="" required />`}
      ${way && html`<${Amount} form=${form} at="driver_price.per_session" label="Fee per visit" empty=${0} />`}
      ${way && FEES.map(([name, label]) => html`<${Amount} form=${form} at="driver_price.${name}" label=${label} empty=${0} />`)}
    </div>
  `;
}

export function Prices({ form, desk }) {
  const rules = (list, noun, field, label, hours) => {
    const row = (at, rule) => html`
      <${Hours} form=${form} at=${at} />
      <${Amount} form=${form} at="${at}.${field}" label=${label} required min=${field === "price" ? null : 0} />
      <${Days} form=${form} at=${at} /><${Months} form=${form} at=${at} />
      ${rule.name && html`<small>Part of “${rule.name}”, whose hours share one peak.</small>`}
    `;
    const fresh = () => ({ start: hours[0], end: hours[1], [field]: null });
    return html`<${Rows} form=${form} at="tariff.${list}" noun=${noun} row=${row} fresh=${fresh} />`;
  };
  return html`
    <${Part} title="What drivers pay" text="It is fixed when a booking is confirmed. You take the payment yourself.">
      <${DriverPrice} form=${form} /><${Repricing} desk=${desk} />
    <//>
    <${Part} title="What you pay" text="A market price, where there is one, takes the place of the standard price and the bands.">
      <${PriceWeek} tariff=${form.draft.tariff} />
      <div class="fields">
        <${StandardPrice} form=${form} />
        <${Amount} form=${form} at="tariff.tax_percent" label="Tax (%)" max="100" empty=${0} />
      </div>
      <h3>Bands <small>Another price in certain hours. The first that matches applies.</small></h3>
      ${rules("bands", "band", "price", "Price per kWh", ["00:00", "07:00"])}
      <h3>Fees <small>Added to the price of each kWh, such as the grid's.</small></h3>
      ${rules("surcharges", "fee", "price", "Fee per kWh", ["00:00", "24:00"])}
      <h3>Peak charges <small>Demand charges, on the month's busiest 15 minutes in these hours.</small></h3>
      ${rules("demand_charges", "peak charge", "price_per_kw", "Price per kW", ["00:00", "24:00"])}
      ${!form.locked &&
      html`
        <h3>From a file <small>Rows such as 00:00,07:00,0.12, or a tariff from OpenEI.</small></h3>
        <div><${Button} icon="upload" onClick=${() => desk.importing("tariff")}>Import a tariff<//></div>
      `}
    <//>
  `;
}
