// Prices with dates: fetched from a market, or imported.
import { useState } from "preact/hooks";
import { plainFor } from "../import/words.js";
import { call, change, path } from "../lib/api.js";
import { Advanced, Button, Facts, Failure, Field, Notice, Warnings } from "../lib/controls.js";
import { sleep, useAction, useTask } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock } from "../lib/time.js";
import { say } from "../lib/toast.js";
import { Confirm } from "./confirm.js";
import { NO_DAY } from "./consequences.js";
import { Amount, Clock, Part, Text } from "./inputs.js";

const POLL_MS = { fetching: 1000, otherwise: 30_000 };

/** Each with the field that names its prices: [field, label, example]. */
const SOURCES = {
  awattar: ["aWATTar (Germany, Austria)", "area", "Country", "DE or AT"],
  energy_charts: ["Energy-Charts (Europe)", "area", "Bidding zone", "DE-LU"],
  energinet: ["Energinet (Denmark)", "area", "Price area", "DK1 or DK2"],
  octopus: ["Octopus (Great Britain)", "tariff_code", "Tariff code", "E-1R-AGILE-24-10-01-C"],
  entsoe: ["ENTSO-E (Europe, with a token)", "area", "Bidding zone's EIC code", "10YNL----------L"],
  url: ["A price file on the web", "url", "Address", "https://…"],
};
const HINTS = {
  energy_charts: "Only some zones may be used commercially, with attribution. The terms of yours show here once it is fetched",
  octopus: "That of your import tariff, not of an Outgoing or export one",
};
const OPTIONS = {
  "": "Nowhere: nothing is fetched",
  ...Object.fromEntries(Object.entries(SOURCES).map(([name, [label]]) => [name, label])),
};

function useFeedState(station) {
  const route = path`stations/${station.id}/price-feed`;
  const [state, setState] = useState(null);
  const [asked, setAsked] = useState(0);
  useTask(async (signal) => {
    if (!station.price_feed) setState(null);
    while (station.price_feed && !signal.aborted) {
      const read = await call("GET", route, { signal }).catch(() => null);
      if (read) setState(read);
      await sleep(POLL_MS[read?.status] ?? POLL_MS.otherwise);
    }
  }, [station, asked]);
  async function fetchNow() {
    await call("POST", `${route}/fetch`);
    setAsked(asked + 1);
  }
  return [state, fetchNow];
}

const STANDINGS = { fetching: "Fetching…", ok: "Working", failing: "Failing. The earlier prices stay." };

function Standing({ state, fetchNow, locked }) {
  const action = useAction();
  const when = (time) => time && clock(time, NO_DAY);
  const facts = [
    ["The source", STANDINGS[state.status]],
    ["Prices until", when(state.priced_until) ?? "None yet"],
    ["Last fetched", when(state.last_success_at)],
    ["Next try", when(state.next_attempt_at)],
  ];
  const plain = plainFor("prices");
  return html`
    <div role="status"><${Facts} facts=${facts} /></div>
    ${state.error && html`<${Notice} kind="bad"><p>${plain(state.error)}</p><//>`}
    <${Warnings} warnings=${state.warnings.map(plain)} />
    <${Failure} problem=${action.problem} />
    ${!locked &&
    html`<div><${Button} icon="plan" aria-busy=${action.busy} onClick=${() => action.run(fetchNow)}>Fetch now<//></div>`}
  `;
}

function Source({ form, hasToken }) {
  const { provider, url } = form.get("price_feed");
  const [, field, label, example] = SOURCES[provider];
  return html`
    <div class="fields">
      <${Text} key=${provider} form=${form} at="price_feed.${field}" label=${label} placeholder=${example} required
        hint=${HINTS[provider]} />
      ${(provider === "entsoe" || provider === "url" || url) &&
      html`<${Text} form=${form} at="price_feed.token" label="Token" type="password" autocomplete="new-password"
        hint=${hasToken ? "One is stored, and never shown. Leave this empty to keep it" : "If the source gave you one"} />`}
      <${Amount} form=${form} at="price_feed.exchange_rate" label="Exchange rate"
        hint="If the source has another currency: what 1 of it is in ${form.draft.tariff.currency}" />
    </div>
    <${Advanced}>
      <div class="fields">
        <${Clock} form=${form} at="price_feed.overdue_at" label="Alert if tomorrow's are missing at"
          hint="18:00 if empty, or 20:00 for Octopus" />
        ${provider === "url"
          ? html`<${Text} form=${form} at="price_feed.area" label="Price area" hint="If the file has several" />`
          : html`<${Text} form=${form} at="price_feed.url" label="Address of a mirror" />`}
      </div>
    <//>
  `;
}

export function Feed({ form, desk }) {
  const [state, fetchNow] = useFeedState(desk.station);
  const [removing, setRemoving] = useState(false);
  const provider = form.get("price_feed.provider") ?? "";
  function choose({ target: { value } }) {
    const stored = form.base.price_feed;
    form.set("price_feed", value === stored?.provider ? stored : value ? { provider: value } : null);
  }
  async function remove() {
    await change("DELETE", path`stations/${desk.station.id}/prices`);
    say("The market prices are removed.");
    await desk.reread();
  }
  return html`
    <${Part} title="Prices that arrive by themselves" text="For a contract that follows the day-ahead market. Your fees and tax are added to them.">
      <${Field} label="Fetch prices from" options=${OPTIONS} value=${provider} disabled=${form.locked} onInput=${choose} />
      ${provider && html`<${Source} form=${form} hasToken=${state?.has_token && provider === form.base.price_feed?.provider} />`}
      ${state && !form.edited && html`<${Standing} ...${{ state, fetchNow }} locked=${form.locked} />`}
    <//>
    ${!form.locked &&
    html`
      <${Part} title="From a file" text="A table of prices with dates, or a market's own export.">
        <div class="row">
          <${Button} icon="upload" onClick=${() => desk.importing("prices")}>Import prices<//>
          <${Button} kind="quiet" onClick=${() => setRemoving(true)}>Remove all market prices<//>
        </div>
      <//>
    `}
    ${removing &&
    html`<${Confirm} title="Remove all market prices?" yes="Remove them" work=${remove} onClose=${() => setRemoving(false)}
      text="Imported and fetched prices go, and the standard price and the bands apply again." />`}
  `;
}
