// The site, and its chargers.
import { useState } from "preact/hooks";
import { call, path } from "../lib/api.js";
import { Advanced, Button } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { say } from "../lib/toast.js";
import { Confirm } from "./confirm.js";
import { WHICH } from "./editor.js";
import { Amount, Names, Part, Rows, Text, Tick } from "./inputs.js";

let made = 0;

/** Like the last one, with the next free number. */
export function nextCharger(chargers) {
  const { id, power_kw, connectors, efficiency, features, ...last } = chargers.at(-1) ?? { power_kw: 150, public: true };
  const [, stem, digits] = (id ?? "A0").match(/^(.*?)(\d{0,6})$/s);
  const named = (n) => (digits ? stem + `${n}`.padStart(digits.length, "0") : `${stem} ${n}`);
  let n = Number(digits || 1) + 1;
  while (chargers.some((each) => each.id === named(n))) n += 1;
  return { id: named(n), power_kw, connectors, efficiency, features, public: last.public, [WHICH]: (made += 1) };
}

export const withMore = (chargers, more) =>
  more ? withMore([...chargers, nextCharger(chargers)], more - 1) : chargers;

/** For a name that stands in an address. */
export const AS_ID = { maxlength: 64, pattern: "(?!\\.\\.?$)[^\\/]+", title: "It may have no slash." };

export const Site = ({ form }) => html`
  <${Text} form=${form} at="timezone" label="Time zone" required list="zones" />
  <${Amount} form=${form} at="site_limit_kw" label="Site limit (kW)" placeholder="None"
    hint="The most that buses and cars may draw together" />
  <datalist id="zones">
    ${Intl.supportedValuesOf("timeZone").map((zone) => html`<option value=${zone} />`)}
  </datalist>
`;

export function ChargerRows({ form, brief }) {
  const row = (at) => html`
    <${Text} form=${form} at="${at}.id" label="Charger" required ...${AS_ID} />
    <${Amount} form=${form} at="${at}.power_kw" label="Power (kW)" required min="0.001" />
    <${Names} form=${form} at="${at}.connectors" label="Connectors" placeholder="Any" />
    ${!brief &&
    html`
      <${Amount} form=${form} at="${at}.efficiency" label="Efficiency (%)" scale=${100} min="1"
        max="100" empty=${1} placeholder="100" />
      <${Names} form=${form} at="${at}.features" label="Features" empty=${[]} placeholder="None" />
    `}
    <${Tick} label="Public" checked=${form.get(`${at}.public`)} disabled=${form.locked}
      onChange=${({ target }) => form.set(`${at}.public`, target.checked)} />
  `;
  return html`
    <${Rows} form=${form} at="chargers" noun="charger" kind="columned" row=${row} fresh=${nextCharger}
      fewest=${1}>
      <${Button} kind="quiet" onClick=${() => form.set("chargers", withMore(form.get("chargers"), 10))}>
        Add ten
      <//>
    <//>
  `;
}

const STEPS = Object.fromEntries([1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60].map((n) => [n, n]));

function Deletion({ form, desk }) {
  const [asking, setAsking] = useState(false);
  const { id } = desk.station;
  async function remove() {
    await call("DELETE", path`stations/${id}`);
    form.discard();
    say(`${id} is deleted.`);
    desk.enter(null, { section: null });
  }
  return html`
    <div><${Button} onClick=${() => setAsking(true)}>Delete this station<//></div>
    ${asking &&
    html`<${Confirm} title="Delete ${id}?" yes="Delete it for good" work=${remove} onClose=${() => setAsking(false)}
      text="Its chargers, buses, prices, past bookings and earnings go with it." />`}
  `;
}

export const Depot = ({ form, desk }) => html`
  <${Part} title="Chargers"
    text="A charger keeps its buses and bookings when you rename it. Cars use only the public ones. List connectors and features with commas, as in CCS2, CHAdeMO or long bay, step-free.">
    <${ChargerRows} form=${form} />
  <//>
  <${Part} title="What drivers see" text="On their page, in their calendar and in messages.">
    <div class="fields">
      <${Text} form=${form} at="name" label="Depot's name" maxlength="200" placeholder=${desk.station.id} />
      <${Text} form=${form} at="address" label="Street address" maxlength="200" />
      <${Text} form=${form} at="phone" label="Phone" type="tel" maxlength="200" />
    </div>
  <//>
  <${Part} title="The site">
    <div class="fields">
      <${Site} form=${form} />
      <${Amount} form=${form} at="base_load_kw" label="Other load (kW)" empty=${0}
        hint="All else on the meter. It counts only for peak charges" />
    </div>
    <${Advanced}>
      <${Amount} form=${form} at="slot_minutes" label="Plan in steps of (minutes)" options=${STEPS} />
      ${!form.locked && html`<${Deletion} form=${form} desk=${desk} />`}
    <//>
  <//>
`;
