// One charger's day: its buses, its outages, each hold with its charge inside it, and forecasts.
import { badgeOf, lookOf } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { Icon } from "../lib/icons.js";
import { clock, overlaps, period } from "../lib/time.js";
import { nameOf, number } from "../lib/words.js";

function Hold({ booking, desk, axis, entry, found }) {
  const { day } = desk;
  const { charger_id, hold_from, hold_until, start, end, firm } = booking.session;
  const charge = period(start, end, day);
  const label = [
    nameOf(booking),
    badgeOf(booking),
    booking.method === "shared"
      ? `${firm ? "charge" : "forecast"} ${charge} on ${charger_id}`
      : `charger ${charger_id} held ${period(hold_from, hold_until, day)}, charge ${charge}`,
  ].join(", ");
  const selected = booking.id === desk.selected;
  const looks = [
    lookOf(booking),
    !firm && "forecast",
    selected && "selected",
    !found.has(booking) && "dimmed",
  ];
  return html`
    <button type="button" class="hold ${looks.filter(Boolean).join(" ")}" title=${label}
      aria-label=${label} tabindex=${booking === entry ? 0 : -1}
      style=${axis.over(hold_from, hold_until)} onClick=${() => desk.select(booking)}>
      <span class="charge" style=${axis.inside(hold_from, hold_until).over(start, end)} />
      <span class="tag"><${Icon} name=${lookOf(booking)} /><span>${nameOf(booking)}</span></span>
    </button>
  `;
}

const chargeOf = ({ load_kw, energy_kwh }) =>
  load_kw === 0 ? "not charging" : energy_kwh && `${number(energy_kwh)} kWh at ${number(load_kw)} kW`;

export function Lane({ lane, ...shared }) {
  const { axis, desk } = shared;
  const { day } = desk;
  const block = (look, name) => ({ start, end, note }) => {
    const when = end ? period(start, end, day) : `from ${clock(start, day)}`;
    return html`
      <div class="block ${look}" style=${axis.over(start, end ?? day.end)}
        title="${name} ${when}${note ? `: ${note}` : ""}"><span>${name}</span></div>
    `;
  };
  const outages = day.outages.filter(({ charger_id }) => charger_id === lane.id);
  const bus = (time) =>
    outages.some((outage) => overlaps(outage, time))
      ? block("bus stranded", "Bus with no charger")(time)
      : block("bus", time.bus ?? "Bus")({ ...time, note: chargeOf(time) });
  return html`
    <div class="lane">
      <div class="lane-name" title=${[lane.id, ...(lane.connectors ?? [])].join(", ")}>
        <b>${lane.id}</b><small>${lane.power_kw ? `${number(lane.power_kw, 1)} kW` : "removed"}</small>
      </div>
      <div class="track">
        ${lane.closed.map(block("closed", "Closed"))} ${outages.map(block("outage", "Out of order"))}
        ${lane.buses.map(bus)}
        ${lane.held.map((each) => html`<${Hold} key=${each.id} booking=${each} ...${shared} />`)}
      </div>
    </div>
  `;
}
