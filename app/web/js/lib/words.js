// Figures and the model's terms, in an operator's words.

export const number = (value, digits = 0) =>
  value.toLocaleString("en-GB", { maximumFractionDigits: digits });

export const percent = (share, digits = 1) => `${number(share * 100, digits)} %`;

export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;

const moneyFormats = new Map();

/** A price per kWh takes more digits than a sum. */
export function money(amount, currency, digits = 2) {
  const name = `${currency} ${digits}`;
  const isCode = /^[A-Z]{3}$/.test(currency);
  if (!moneyFormats.has(name)) {
    const style = isCode ? { style: "currency", currency, currencyDisplay: "narrowSymbol" } : {};
    const places = { minimumFractionDigits: 2, maximumFractionDigits: digits };
    const format = new Intl.NumberFormat("en-GB", { ...style, ...places, signDisplay: "negative" });
    moneyFormats.set(name, format);
  }
  return moneyFormats.get(name).format(amount) + (isCode ? "" : ` ${currency}`);
}

export const duration = (minutes) =>
  minutes >= 120 && minutes % 30 === 0
    ? `${number(minutes / 60, 1)} hours`
    : count(Math.round(minutes), "minute");

/** Rounded up, and never to nothing, so that it does not promise more than is known. */
export function chance(risk) {
  const steps = risk < 0.01 ? 1000 : 100;
  return risk > 0 ? percent(Math.max(Math.ceil(risk * steps - 1e-6), 1) / steps) : "under 1 %";
}

const MOST_LISTED = 4;

/** "A, B or C", and of a long list only its beginning. */
export function listed(names, word = "and") {
  const rest = names.length - MOST_LISTED;
  const shown = rest > 1 ? [...names.slice(0, MOST_LISTED), `${rest} others`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${word} ${shown.at(-1)}` : shown.join();
}

export const nameOf = (booking) => booking.vehicle ?? booking.reference ?? `#${booking.id.slice(-6)}`;

/** The stage of its visit, or with no visit its status. */
export const stateOf = ({ stage, status, unsettled }) => (unsettled ? "Unsettled" : (STAGES[stage] ?? STATUSES[status]));

export const standing = (booking) => `${nameOf(booking)}: ${stateOf(booking).toLowerCase()}.`;

/** A turn that has moved raises a conflict for apps. The pages show the queue itself. */
export const alertOf = (booking) =>
  booking.alert?.type === "conflict" && ["waiting", "called"].includes(booking.stage) ? null : booking.alert;

export function needOf(booking) {
  if (booking.energy_kwh) return `${number(booking.energy_kwh, 1)} kWh`;
  if (booking.duration_minutes) return duration(booking.duration_minutes);
  const [from, to] = [booking.initial_soc, booking.target_soc].map((soc) => number(soc));
  return `${from} to ${to} % of ${number(booking.battery_kwh, 1)} kWh`;
}

export const STATUSES = {
  pending: "Being planned",
  confirmed: "Confirmed",
  rejected: "Turned away",
  cancelled: "Cancelled",
  displaced: "Lost its place",
  arrived: "Arrived",
  charging: "Charging",
  completed: "Completed",
  no_show: "Did not come",
};

const STAGES = {
  waiting: "Waiting",
  called: "Called",
  done: "Done, still there",
  gave_up: "Left without charging",
};

export const EVENTS = { arrived: "check-in", started: "start", finished: "finish", left: "departure" };

export const ALERTS = { conflict: "Conflict", overstay: "Overstay" };

export const REASONS = {
  in_the_past: "In the past",
  no_compatible_charger: "No charger suits the car",
  deadline: "Cannot finish in time",
  no_idle_window: "No idle time",
  site_limit: "Over the site limit",
  full: "Fully booked",
  not_planned: "Not planned",
  price: "Too dear",
};

export const METHODS = {
  shared: "Shared chargers, named at check-in",
  adaptive: "A held charger, with a flexible start",
  saa: "Flexible start, priced over sampled arrivals",
  ksaa: "Flexible start, priced over clustered samples",
  bp: "Fixed start, with learned margins",
  cantelli: "Fixed start, safe for any distribution",
  markov: "Fixed start, from the mean earliness",
  deterministic: "Fixed start, with no margins",
};

/** How near a plan is to its bounds, as a headline and a sentence. */
export function nearness({ served, served_bound, cost, cost_bound }) {
  const gap = Math.max(cost - cost_bound, 0) / Math.max(Math.abs(cost), 1e-9);
  const cheaper = percent(Math.ceil(gap * 1000) / 1000);
  if (served < served_bound) {
    const short = count(served_bound - served, "car");
    return [`Within ${short}`, `of the most that fit; cost within ${cheaper}`];
  }
  if (gap <= 1e-4) return ["Proved best", "no plan serves more or costs less"];
  return [`Within ${cheaper}`, "of the least cost; no plan serves more"];
}
