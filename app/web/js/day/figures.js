// The day in six figures.
import { html } from "../lib/html.js";
import { count, money, nearness, number, percent } from "../lib/words.js";

function quality({ proof, planning }) {
  if (proof?.served_bound) return nearness(proof);
  if (planning) return ["Checking…", "the whole plan is being improved"];
  return ["–", "no holds are left to plan"];
}

export function Figures({ day }) {
  const { served, rejected, displaced, energy_kwh, expected_cost, saving, cost_on_arrival } =
    day.totals;
  const sum = (amount, digits) => money(amount, day.currency, digits);
  const share = cost_on_arrival > 0 ? `${percent(saving / cost_on_arrival)} ` : "";
  const perCar = served ? `${number(energy_kwh / served)} kWh a car` : "no cars";
  const figures = [
    ["Cars served", number(served), `of ${count(served + rejected + displaced, "booking")}`],
    ["Rejected", number(rejected), `and ${displaced ? number(displaced) : "none"} displaced`],
    ["Energy", `${number(energy_kwh)} kWh`, perCar],
    ["Expected cost", sum(expected_cost), served ? `${sum(expected_cost / energy_kwh, 3)} a kWh` : "no cars"],
    ["Saving", sum(saving), `${share}against charging on arrival`],
    ["Plan ahead", ...quality(day)],
  ];
  return html`
    <dl class="card figures">
      ${figures.map(
        ([name, value, note]) => html`
          <div><dt>${name}</dt><dd class="value">${value}</dd><dd class="note">${note}</dd></div>
        `,
      )}
    </dl>
  `;
}
