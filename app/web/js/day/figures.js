// The day in six figures.
import { FigureCards } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { dateOf } from "../lib/time.js";
import { chance, money, nearness, number, percent } from "../lib/words.js";
import { waitSteps } from "./waits.js";

function quality({ proof, planning }) {
  if (proof?.served_bound) return nearness(proof);
  if (planning) return ["Checking…", "the whole plan is being improved"];
  return ["–", "no holds are left to plan"];
}

function worstWait(day) {
  const steps = waitSteps(day).filter(({ cars }) => cars);
  if (!steps.length) return ["–", "no more cars are expected"];
  return [chance(Math.max(...steps.map(({ risk }) => risk))), "for the worst placed car to come"];
}

/** The parts whose count is not 0, as "3 done, 1 here". */
const tally = (parts) =>
  parts.flatMap(([cars, words]) => (cars ? `${number(cars)} ${words}` : [])).join(", ");

function progress(day) {
  const own = day.bookings.filter((each) => each.session && dateOf(each.expected_arrival) === day.date);
  const having = (...statuses) => own.filter(({ status }) => statuses.includes(status)).length;
  return tally([
    [having("completed"), "done"],
    [having("arrived", "charging"), "here"],
    [having("confirmed"), "to come"],
  ]);
}

export function Figures({ desk: { day, shared, may } }) {
  const { served, rejected, displaced, energy_kwh, expected_cost, saving, cost_on_arrival } =
    day.totals;
  const sum = (amount, digits) => money(amount, day.currency, digits);
  const share = cost_on_arrival > 0 ? `${percent(saving / cost_on_arrival)} ` : "";
  const perCar = served ? `${number(energy_kwh / served)} kWh a car` : "no cars";
  const unserved = tally([[rejected, "turned away"], [displaced, "lost their place"]]);
  const { demand_cost } = day.totals;
  const perKwh = energy_kwh ? `${sum(expected_cost / energy_kwh, 3)} a kWh` : "no cars";
  const figures = [
    ["Cars booked", number(served), progress(day) || "no cars"],
    ["Not served", number(rejected + displaced), unserved || "everyone has a place"],
    ["Energy", `${number(energy_kwh)} kWh`, perCar],
    ["Expected cost", sum(expected_cost), demand_cost ? `and ${sum(demand_cost)} for peak demand` : perKwh],
    ["Saving", sum(saving), `${share}against charging on arrival`],
    shared ? ["Chance of a long wait", ...worstWait(day)] : ["Plan ahead", ...quality(day)],
  ];
  return html`<${FigureCards} figures=${may.seeCosts ? figures : figures.slice(0, 3)} />`;
}
