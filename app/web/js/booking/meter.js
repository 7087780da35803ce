// @ts-check
// The meter's reading, which is asked about before it is stored if it can hardly be this car's.
import { useState } from "preact/hooks";
import { Field, Notice } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { number } from "../lib/words.js";

/** @param {Booking} booking @param {Desk["station"]} station */
function bookedKwh(booking, { chargers }) {
  const { energy_kwh, duration_minutes, initial_soc, target_soc, battery_kwh, max_power_kw } = booking;
  if (energy_kwh) return energy_kwh;
  if (!duration_minutes) return (((target_soc ?? 0) - (initial_soc ?? 0)) * (battery_kwh ?? 0)) / 100;
  const strongest = Math.max(...chargers.map(({ power_kw }) => power_kw));
  return (Math.min(max_power_kw ?? strongest, strongest) * duration_minutes) / 60;
}

/**
 * `mustAsk(kwh)` is true the first time that a doubtful reading is sent, and the field then asks.
 * @param {Booking} booking @param {Desk["station"]} station
 */
export function useMeter(booking, station) {
  const [doubted, setDoubted] = useState(null);
  const booked = bookedKwh(booking, station);
  const most = 1.2 * Math.min(booked + 5, booking.battery_kwh ?? Infinity);
  function mustAsk(/** @type {number | undefined} */ kwh) {
    if (kwh === undefined || kwh === doubted || (kwh > 0 && kwh <= most)) return false;
    setDoubted(kwh);
    return true;
  }
  const question = () => html`
    <${Notice} kind="warning" role="alert">
      <p><strong>Is ${number(doubted, 1)} kWh right? </strong>The car booked ${number(booked, 1)} kWh, and is billed for what you enter.</p>
    <//>
  `;
  const field = (/** @type {{initial?: number | null, required?: boolean, hint?: string}} */ props) => html`
    <${Field} label="Energy on the meter (kWh)" name="energy_kwh" type="number" min="0" ...${props}
      onInput=${() => setDoubted(null)} />
    ${doubted !== null && question()}
  `;
  return { booked, field, mustAsk, yes: doubted === null ? null : `Yes, ${number(doubted, 1)} kWh is right` };
}
