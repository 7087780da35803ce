// A report as figures, charts and a table.
import { Facts, FigureCards, Table } from "../lib/controls.js";
import { addressOf } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { calendar } from "../lib/time.js";
import { REASONS, count, duration, money, number, percent } from "../lib/words.js";
import { Bars } from "./bars.js";
import { Buses, Risks } from "./promises.js";

const DAY = calendar({ weekday: "short", day: "numeric", month: "short" });
const dayName = ({ date }) => DAY.format(Date.parse(date));
// Each sum is rounded before one is taken from another, so that the figures in view agree.
const inCents = (amount) => Math.round(Number((amount * 100).toFixed(4))) / 100;
const paidOf = (figures) => inCents(figures.revenue + (figures.fees ?? 0));
const costOf = (figures) => inCents(figures.energy_cost + figures.demand_cost);
const marginOf = (figures) => paidOf(figures) - costOf(figures);

const Card = ({ title, children }) => html`
  <section class="card panel" aria-label=${title}><h2>${title}</h2>${children}</section>
`;

function Totals({ report: { totals, currency } }) {
  const sum = (amount) => money(amount, currency);
  const ahead = (value, write) => (value ? `and ${write(value)} to come` : "nothing more to come");
  const { forecast, idle_share_sold: sold, demand_cost } = totals;
  const peaks = `${sum(demand_cost)} of it for peak demand`;
  const figures = [
    ["Margin", sum(marginOf(totals)), ahead(marginOf(forecast), sum)],
    ["Paid by drivers", sum(paidOf(totals)), ahead(paidOf(forecast), sum)],
    ["Electricity", sum(costOf(totals)), demand_cost ? peaks : ahead(costOf(forecast), sum)],
    ["Cars charged", number(totals.completed), ahead(forecast.booked, number)],
    ["Energy", `${number(totals.energy_kwh)} kWh`, ahead(forecast.energy_kwh, (kwh) => `${number(kwh)} kWh`)],
    ["Idle time sold", sold === null ? "–" : percent(sold), "of the time free of buses"],
  ];
  return html`<${FigureCards} figures=${figures} />`;
}

function Money({ report: { days, currency }, period }) {
  const series = [
    { name: "Paid by drivers", look: "income", read: paidOf },
    { name: "Electricity", look: "outlay", read: costOf },
  ].map((each) => ({ ...each, ahead: (day) => each.read(day.forecast) }));
  // As in the totals, days in an earlier currency are left out.
  const columns = days
    .filter((day) => day.currency === currency)
    .map((day) => ({ ...day, label: period.label(day.date), title: dayName(day) }));
  const write = (amount) => money(amount, currency).replace(/\.00\b/, "");
  return html`
    <${Card} title="Money by day">
      <${Bars} summary="What drivers paid and electricity cost on each day, as in the table below"
        ...${{ columns, series, write }} />
    <//>
  `;
}

function Refusals({ totals: { refused_by_hour: hours } }) {
  const title = "Turned away for want of room, by hour";
  const most = Math.max(...hours);
  if (!most) return html`<${Card} title=${title}><p class="muted">Everyone found room.</p><//>`;
  const two = (hour) => String(hour).padStart(2, "0");
  const columns = hours.map((cars, hour) => ({
    cars,
    label: hour % 3 ? "" : two(hour),
    title: `${two(hour)}:00–${two(hour + 1)}:00`,
  }));
  const summary = columns.flatMap(({ cars, title }) => (cars ? `${title}: ${count(cars, "car")}` : []));
  return html`
    <${Card} title=${title}>
      <${Bars} summary=${summary.join(", ")} columns=${columns} write=${number}
        series=${[{ name: "Turned away", look: "outlay", read: ({ cars }) => cars }]} />
      <p class="muted">
        Most wanted ${columns[hours.indexOf(most)].title}: ${count(most, "car")}. That is when
        another charger, or more power, would sell most.
      </p>
    <//>
  `;
}

function Drivers({ report: { totals, station_id } }) {
  const reasons = Object.entries(totals.refused_by_reason).filter(([, cars]) => cars);
  const why = reasons.map(([reason, cars]) => `${REASONS[reason].toLowerCase()}: ${number(cars)}`);
  const broken = `${number(totals.long_waits)} waited too long, ${number(totals.displaced)} lost their place`;
  const yard = addressOf({ station: station_id, page: "yard" });
  const facts = [
    ["Unsettled", totals.unsettled ? html`${number(totals.unsettled)}, not counted. <a href=${yard}>Say what happened</a>` : null],
    ["Did not come", number(totals.no_shows)],
    ["Cancelled", number(totals.cancelled)],
    ["Came too late", number(totals.too_late)],
    ["Turned away", number(totals.refused) + (why.length ? ` (${why.join(", ")})` : "")],
    ["Average wait", totals.waits > 0 && duration(totals.mean_wait_minutes)],
    ["Broken promises", totals.broken_promises ? `${number(totals.broken_promises)} (${broken})` : "None"],
  ];
  return html`<${Card} title="Drivers"><${Facts} facts=${facts} /><//>`;
}

function Days({ days, onDay }) {
  const row = (day) => [
    html`<button type="button" class="link" onClick=${() => onDay(day.date)}>${dayName(day)}</button>`,
    ...[day.completed, day.refused, day.energy_kwh].map((value) => number(value)),
    ...[paidOf(day), costOf(day), marginOf(day)].map((amount) => money(amount, day.currency)),
    day.forecast.booked ? money(marginOf(day.forecast), day.currency) : "–",
  ];
  const columns = ["Day", "Charged", "Turned away", "kWh", "Paid", "Electricity", "Margin", "Margin to come"];
  return html`
    <div class="card tables">
      <${Table} caption="Day by day" figuresFrom=${1} columns=${columns} rows=${days.map(row)} />
    </div>
  `;
}

export const Report = ({ report, period, onDay }) => html`
  <${Totals} report=${report} />
  <div class="columns even">
    <${Money} report=${report} period=${period} /><${Refusals} totals=${report.totals} />
  </div>
  <div class="columns even"><${Drivers} report=${report} /><${Buses} report=${report} /></div>
  <${Risks} stationId=${report.station_id} />
  <${Days} days=${report.days} onDay=${onDay} />
`;
