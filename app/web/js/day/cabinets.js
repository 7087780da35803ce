// @ts-check
// How much of each cabinet's power is taken through the day.
import { html } from "../lib/html.js";
import { period } from "../lib/time.js";
import { number } from "../lib/words.js";

/**
 * @typedef {{start: string, end: string, bus_kw: number, held_kw: number}} Step
 * @typedef {{id: string, power_kw: number, chargers: string[], load: Step[]}} Cabinet
 */

/** @param {Step} step */
export const takenIn = (step) => step.bus_kw + step.held_kw;

/**
 * A row of the timeline, under those of the cabinet's chargers.
 * @param {{cabinet: Cabinet, day: any, axis: any}} props
 */
export function CabinetLane({ cabinet, day, axis }) {
  const { id, power_kw, chargers, load } = cabinet;
  const height = (/** @type {number} */ kw) => `${Math.min(kw / power_kw, 1) * 100}%`;
  const bar = (/** @type {Step} */ step) => html`
    <div class="share" style=${axis.over(step.start, step.end)}
      title="${number(takenIn(step))} of ${number(power_kw)} kW, ${period(step.start, step.end, day)}">
      <i class="load-cars" style=${{ height: height(takenIn(step)) }} />
      <i class="load-buses" style=${{ height: height(step.bus_kw) }} />
    </div>
  `;
  const peak = number(Math.max(...load.map(takenIn)));
  const label = `Cabinet ${id} of ${chargers.join(", ")}: at most ${peak} of ${number(power_kw)} kW`;
  return html`
    <div class="lane cabinet">
      <div class="lane-name" title=${label}><b>${id}</b><small>${number(power_kw)} kW</small></div>
      <div class="track" role="img" aria-label=${label}>${load.filter(takenIn).map(bar)}</div>
    </div>
  `;
}
