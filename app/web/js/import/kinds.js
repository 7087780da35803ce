// Each kind of file: where it is sent, and how what was read is shown, as [columns, rows].
import { path } from "../lib/api.js";
import { clock } from "../lib/time.js";
import { money, needOf, number } from "../lib/words.js";
import { MONTHS, daysInWords, short } from "../settings/week.js";
import { fleetFacts, shownRotations } from "./rotations.js";

const hoursOf = ({ days, months, start, end }) => [
  daysInWords(days) + (months ? ` in ${months.map((month) => short(MONTHS[month - 1])).join(", ")}` : ""),
  start,
  end,
];

function blocks(preview, { day }, charger) {
  const calendars = Object.entries(preview.calendars ?? { [charger]: preview });
  const { weekly, start, end } = preview.file ?? {};
  if (weekly) {
    const rows = calendars.flatMap(([id, each]) => each.weekly_busy.map((rule) => [id, ...hoursOf(rule)]));
    return [["Charger", "Starts on", "From", "Until"], rows];
  }
  // The calendars also hold the blocks that stay. Of an iCalendar file only the text is kept.
  const isNew = (block) =>
    !preview.file || (Date.parse(block.start) >= Date.parse(start) && Date.parse(block.end) <= Date.parse(end));
  const row = (id) => (block) => [id, clock(block.start, day), clock(block.end, day)];
  return [["Charger", "From", "Until"], calendars.flatMap(([id, { busy }]) => busy.filter(isNew).map(row(id)))];
}

function prices({ prices, bands, demand_charges = [] }, { day, station }) {
  const priced = (price) => money(price, station.tariff.currency, 5);
  if (!bands) {
    const row = ({ start, end, price }) => [clock(start, day), clock(end, day), priced(price)];
    return [["From", "Until", "Price per kWh"], prices.map(row)];
  }
  const rows = [
    ...bands.map((band) => [...hoursOf(band), `${priced(band.price)} per kWh`]),
    ...demand_charges.map((peak) => [...hoursOf(peak), `${priced(peak.price_per_kw)} per kW of peak`]),
  ];
  return [["Starts on", "From", "Until", "Price"], rows];
}

export const KINDS = {
  bookings: {
    label: "Bookings",
    accepts: "CSV, TSV or Excel",
    target: (station) => ["POST", "bookings", { station_id: station.id }],
    shown: ({ bookings }, { day }) => [
      ["Car", "Expected", "Needs", "Longest wait"],
      bookings.map((each) => [
        [each.vehicle, each.reference].filter(Boolean).join(", ") || "–",
        clock(each.expected_arrival, day),
        needOf(each),
        `${number(each.max_wait_minutes)} min`,
      ]),
    ],
  },
  blocks: {
    label: "Bus blocks",
    accepts: "CSV, TSV, Excel or a calendar file. Rows with no date repeat each week",
    target: (station, charger) => [
      "PUT",
      path`stations/${station.id}/calendars` + (charger ? path`/${charger}` : ""),
      { affected: true },
    ],
    shown: blocks,
  },
  rotations: {
    label: "Rotations",
    accepts: "A table of rotations or of trips, or a GTFS zip. It replaces all rotations",
    target: (station) => ["PUT", path`stations/${station.id}/rotations`, { affected: true }],
    shown: shownRotations,
    facts: fleetFacts,
  },
  prices: {
    label: "Prices",
    accepts: "A table, or a market's export. Rows with no date become the tariff's bands",
    target: (station) => ["POST", path`stations/${station.id}/prices`],
    shown: prices,
  },
  tariff: {
    label: "Tariff",
    accepts: "A table of hours and prices replaces the bands, and an OpenEI file the tariff",
    target: (station) => ["PUT", path`stations/${station.id}/tariff`, { demand_charges: true }],
    shown: prices,
    noTemplate: true,
  },
  arrivals: {
    label: "Past arrivals",
    accepts: "CSV, TSV or Excel",
    target: (station) => ["POST", path`stations/${station.id}/arrivals`],
    shown: () => [[], []],
  },
  stays: {
    label: "Past sessions",
    accepts: "A back office's export, with each session's start, end and energy",
    target: (station) => ["POST", path`stations/${station.id}/stays`],
    shown: ({ stays }) => [
      ["kWh", "Stayed"],
      stays.map(({ energy_kwh, minutes }) => [number(energy_kwh, 1), `${number(minutes)} min`]),
    ],
  },
};

/** From the file's name alone. The user can choose another. */
export function guessKind(name) {
  if (/urdb|openei/i.test(name)) return "tariff";
  if (/rotation|umlauf|trips|gtfs|transit/i.test(name)) return "rotations";
  if (/price|entso|tarif|band|\.(xml|json)$/i.test(name)) return "prices";
  if (/block|bus|timetable|\.ics$/i.test(name)) return "blocks";
  if (/stays|sessions|transactions/i.test(name)) return "stays";
  return /arrivals/i.test(name) ? "arrivals" : "bookings";
}
