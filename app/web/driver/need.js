// How much the car needs, in the way that the driver knows it.
import { Choice, Field } from "../js/lib/controls.js";
import { html } from "../js/lib/html.js";

export const USUAL = {
  by: "level",
  initial_soc: "20",
  target_soc: "80",
  battery_kwh: "60",
  energy_kwh: "30",
  needs: [],
};

const WAYS = {
  level: { initial_soc: "From (%)", target_soc: "To (%)", battery_kwh: "Battery (kWh)" },
  energy: { energy_kwh: "Energy (kWh)" },
};

/** `{need}` as the service takes it, or `{hint}` while it is not yet usable. */
export function needOf(typed, offer) {
  const names = Object.keys(WAYS[typed.by]);
  const need = Object.fromEntries(names.map((name) => [name, parseFloat(typed[name])]));
  const kwh = need.energy_kwh ?? need.battery_kwh;
  const power = parseFloat(typed.max_power_kw);
  if (Object.values(need).some(Number.isNaN)) return { hint: "Say how much you need." };
  if (kwh < 1 || kwh > offer.most_kwh) return { hint: `Give from 1 to ${offer.most_kwh} kWh.` };
  if (need.initial_soc < 0 || need.initial_soc >= need.target_soc || need.target_soc > 100) {
    return { hint: "Charge to more than you arrive with, and to 100 % at most." };
  }
  if (power < 3) return { hint: "Give a charging speed of at least 3 kW, or none." };
  const connector = offer.connectors.find((each) => each === typed.connector);
  if (offer.connectors.length && !connector) return { hint: "Choose your plug to see the free times." };
  const bay = { connector, needs: typed.needs.length ? typed.needs : undefined };
  return { need: { ...need, max_power_kw: power || undefined, ...bay } };
}

export function Need({ typed, offer, onChange }) {
  const bound = (name) => ({
    value: typed[name] ?? "",
    onInput: (event) => onChange({ [name]: event.target.value }),
  });
  const figure = (name, label, hint) => html`
    <${Field} key=${name} label=${label} hint=${hint} type="number" inputmode="decimal"
      ...${bound(name)} />
  `;
  const plug = (name) => html`
    <button type="button" aria-pressed=${typed.connector === name} onClick=${() => onChange({ connector: name })}>
      ${name}
    </button>
  `;
  const isAsked = (name) => typed.needs.includes(name);
  const flipped = (name) => offer.features.filter((each) => isAsked(each) !== (each === name));
  const feature = (name) => html`
    <button type="button" aria-pressed=${isAsked(name)} onClick=${() => onChange({ needs: flipped(name) })}>
      ${name.replaceAll("_", " ")}
    </button>
  `;
  return html`
    <section class="card stack">
      <h2>How much?</h2>
      <${Choice} label="How to say it" value=${typed.by} onChange=${(by) => onChange({ by })}
        options=${[["level", "Battery level"], ["energy", "kWh"]]} />
      <div class="figures">
        ${Object.entries(WAYS[typed.by]).map((field) => figure(...field))}
      </div>
      ${offer.connectors.length > 0 &&
      html`
        <div role="group" aria-label="Your plug">
          <h3>Your plug</h3><div class="times wide">${offer.connectors.map(plug)}</div>
        </div>
      `}
      ${offer.features.length > 0 &&
      html`
        <div role="group" aria-label="I also need">
          <h3>I also need</h3><div class="times wide">${offer.features.map(feature)}</div>
        </div>
      `}
      <details>
        <summary>My car charges slowly</summary>
        ${figure("max_power_kw", "Its top charging speed (kW)", "So that you get enough time.")}
      </details>
    </section>
  `;
}
