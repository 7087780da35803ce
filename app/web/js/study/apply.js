// @ts-check
// Makes a variant the station, after showing what changes and whom that would cost a place.
import { call, change, path } from "../lib/api.js";
import { Button, Facts, Failure, Warnings } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { say } from "../lib/toast.js";
import { METHODS, money, percent } from "../lib/words.js";
import { Consequences, costsAPlace } from "../settings/consequences.js";
import { merged } from "../settings/draft.js";
import { daysInWords } from "../settings/week.js";

/** @param {any} rule */
const hours = (rule) => `${daysInWords(rule.days)}, ${rule.start} to ${rule.end}`;

/**
 * All that the page's variants can change.
 * @type {Record<string, (station: any) => string>}
 */
const SETTINGS = {
  "Bays open to cars": ({ chargers }) =>
    chargers.flatMap((/** @type {any} */ each) => (each.public ? [each.id] : [])).join(", ") || "None",
  "Opening hours": ({ opening_hours }) => opening_hours.map(hours).join("; ") || "Always",
  "Drivers' price": ({ driver_price: price, tariff }) =>
    price?.per_kwh == null ? "No fixed price" : `${money(price.per_kwh, tariff.currency, 4)} a kWh`,
  "Site limit": ({ site_limit_kw }) => (site_limit_kw == null ? "None" : `${site_limit_kw} kW`),
  "Longest wait": ({ policy }) => `${policy.max_wait_minutes} minutes`,
  "Chance of a longer wait": ({ policy }) => percent(policy.wait_risk),
  "Chance of a blocked bus": ({ policy }) => percent(policy.bus_risk),
  Method: ({ policy }) => METHODS[/** @type {keyof METHODS} */ (policy.method)],
  "Wait for a late car": ({ policy }) =>
    policy.no_show_minutes == null ? "No check-in" : `${policy.no_show_minutes} minutes`,
  "Cars stay": ({ policy }) =>
    policy.stays === "exact" ? "As long as they charge" : "As long as real cars do",
};

/** @param {{variant: any, studied: any, onSaved: () => void, onClose: () => void}} props */
export function Apply({ variant, studied, onSaved, onClose }) {
  const route = path`stations/${studied.id}`;
  const action = useAction();
  async function request() {
    const stored = await call("GET", route);
    return [stored, merged(studied, { ...studied, ...variant.changes }, stored)];
  }
  const { value, problem } = useAnswer(async () => {
    const [stored, json] = await request();
    const reply = await call("PUT", route, { json, query: { dry_run: true } });
    const facts = Object.entries(SETTINGS)
      .filter(([, write]) => write(json) !== write(stored))
      .map(([name, write]) => [name, html`${write(json)}<br /><small>Now: ${write(stored)}</small>`]);
    return { tried: reply.affected ?? reply, warnings: reply.warnings, facts };
  }, [variant]);
  async function save() {
    const [, json] = await request();
    await change("PUT", route, { json });
    onSaved();
    onClose();
    say("Saved.");
  }
  return html`
    <${Dialog} title="Before you apply it" onClose=${onClose}>
      ${!value && !problem && html`<p role="status">Trying it out…</p>`}
      ${
        value &&
        html`
          ${value.facts.length ? html`<${Facts} facts=${value.facts} />` : html`<p>The station is like this already.</p>`}
          <${Consequences} tried=${value.tried} />
          <${Warnings} warnings=${value.warnings} />
        `
      }
      <${Failure} problem=${problem ?? action.problem} />
      <div class="row">
        <${Button} onClick=${onClose}>Go back<//>
        <${Button} kind=${value && costsAPlace(value.tried) ? "danger" : "primary"} disabled=${!value}
          aria-busy=${action.busy} onClick=${() => action.run(save)}>Apply<//>
      </div>
    <//>
  `;
}
