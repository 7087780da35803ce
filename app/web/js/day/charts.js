// The chance of a wait, the price and the site's load, read out for now or for wherever the pointer is.
import { useMemo, useState } from "preact/hooks";
import { html } from "../lib/html.js";
import { clock, period, stepAt, written } from "../lib/time.js";
import { chance, money, number } from "../lib/words.js";
import { hasForecasts, waitSteps } from "./waits.js";

// Room above the highest value, for its label.
const HEADROOM = 1.28;

/** Draws steps in a box of 1000 by 100, which is stretched to the chart. */
function plotter(axis, low, high) {
  const y = (value) => 100 - ((value - low) / ((high - low) * HEADROOM || 1)) * 100;
  const x = (time) => (axis.share(time) * 1000).toFixed(2);
  const run = (steps, read) =>
    steps.map((step) => `V${y(read(step)).toFixed(2)}H${x(step.end)}`).join("");
  return {
    level: (value) => ({ top: `${y(value)}%` }),
    line: (steps, read) => `M0 ${y(read(steps[0]))}${run(steps, read)}`,
    area: (steps, read) => `M0 ${y(0)}${run(steps, read)}V${y(0)}Z`,
  };
}

const Plot = ({ label, children }) => html`
  <svg viewBox="0 0 1000 100" preserveAspectRatio="none" role="img" aria-label=${label}>
    ${children}
  </svg>
`;

function WaitChart({ day, axis, policy }) {
  const steps = waitSteps(day);
  const worst = steps.reduce((one, other) => (other.risk > one.risk ? other : one));
  const plot = plotter(axis, 0, Math.max(worst.risk, policy.wait_risk));
  const peak = worst.risk ? `at most ${chance(worst.risk)}, from ${clock(worst.start, day)}` : "none";
  return html`
    <${Plot} label="Chance of a long wait: ${peak}">
      <path class="wait-area" d=${plot.area(steps, (step) => step.risk)} />
      <path class="wait-line" d=${plot.line(steps, (step) => step.risk)} />
    <//>
    <div class="ceiling limit" style=${plot.level(policy.wait_risk)}>
      <span><b>Promised: ${chance(policy.wait_risk)} at most</b></span>
    </div>
  `;
}

function PriceChart({ day, axis }) {
  // A day from before a change of currency has none.
  if (!day.prices.length) return null;
  const read = (step) => step.price;
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...day.prices.map(read)));
  const plot = plotter(axis, Math.min(least, 0), Math.max(most, 0));
  const text = (price) => money(price, day.currency, 3);
  const extreme = (price) => {
    const { start, end } = day.prices.find((step) => step.price === price);
    const left = `clamp(28px, ${(axis.share(start) + axis.share(end)) * 50}%, 100% - 28px)`;
    return html`<span class="extreme" style=${{ left, ...plot.level(price) }}>${text(price)}</span>`;
  };
  return html`
    <${Plot} label="Price per kWh, from ${text(least)} to ${text(most)}">
      <path class="price-area" d=${plot.area(day.prices, read)} />
      <path class="price-line" d=${plot.line(day.prices, read)} />
    <//>
    ${[...new Set([least, most])].map(extreme)}
  `;
}

function LoadChart({ day, axis }) {
  const hasHolds = day.bookings.some(({ session, method }) => session && method !== "shared");
  const limit = day.site_limit_kw;
  const held = (step) => step.bus_kw + step.held_kw;
  const peak = Math.max(...day.load.map(held));
  const plot = plotter(axis, 0, Math.max(peak, limit ?? 0, ...day.site_limits.map((each) => each.limit_kw)));
  const ceiling = limit === null ? `Peak ${number(peak)} kW` : `Limit ${number(limit)} kW`;
  const lower = ({ start, end, limit_kw }) => html`
    <div class="lower" style=${{ ...axis.over(start, end), height: plot.level(limit_kw).top }}
      title="Limit ${number(limit_kw)} kW, ${period(start, end, day)}">
      <span>${number(limit_kw)} kW</span>
    </div>
  `;
  return html`
    <${Plot} label="Site load, at most ${number(peak)} kW. ${ceiling}">
      ${hasHolds && html`<path class="load-held" d=${plot.area(day.load, held)} />`}
      <path class="load-cars" d=${plot.area(day.load, (step) => step.bus_kw + step.car_kw)} />
      <path class="load-buses" d=${plot.area(day.load, (step) => step.bus_kw)} />
    <//>
    ${day.site_limits.map(lower)}
    <div class="ceiling ${limit === null ? "" : "limit"}" style=${plot.level(limit ?? peak)}>
      <span>
        <b>${ceiling}</b>
        <i class="load-buses" />buses<i class="load-cars" />cars
        ${hasHolds && html`<i class="load-held" />held for cars`}
      </span>
    </div>
  `;
}

export function Charts({ desk: { day, station }, axis, children }) {
  const [pointed, point] = useState(null);
  const drawn = (chart) => html`<${chart} day=${day} axis=${axis} policy=${station.policy} />`;
  const [waits, wait, price, load] = useMemo(
    () => [waitSteps(day), ...[WaitChart, PriceChart, LoadChart].map(drawn)],
    [day],
  );
  function follow({ clientX, currentTarget }) {
    const { left, width } = currentTarget.getBoundingClientRect();
    point(axis.instantAt((clientX - left) / width));
  }
  const instant = pointed ?? Date.parse(day.now);
  const chart = (name, plot, steps, text) => html`
    <div class="lane chart">
      <div class="lane-name">
        <b>${name}</b>
        ${axis.covers(instant) &&
        steps.length > 0 &&
        html`
          <span>${text(stepAt(steps, instant))}</span>
          <small>${pointed ? `at ${clock(written(instant, day), day)}` : "now"}</small>
        `}
      </div>
      <div class="track" onPointerMove=${follow} onPointerLeave=${() => point(null)}>
        ${plot}${pointed && html`<i class="pointer" style=${axis.at(pointed)} />`}
      </div>
    </div>
  `;
  return html`
    <div class="charts">
      ${children}
      ${hasForecasts(day) &&
      chart("Long waits", wait, waits, (step) => (step.cars ? chance(step.risk) : "no cars"))}
      ${day.prices.length > 0 &&
      chart("Price / kWh", price, day.prices, (step) => money(step.price, day.currency, 3))}
      ${chart("Site load", load, day.load, (step) => `${number(step.bus_kw + step.car_kw)} kW`)}
    </div>
  `;
}
