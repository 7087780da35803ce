// Leads an operator from nothing to a station, and on to its first booking.
import { useMemo, useRef } from "preact/hooks";
import { Problem, change, listAll, path } from "./lib/api.js";
import { Button, Failure, submitting } from "./lib/controls.js";
import { useAction } from "./lib/hooks.js";
import { html } from "./lib/html.js";
import { say } from "./lib/toast.js";
import { WeeklyBuses, refuseStranded, rulesFor } from "./settings/buses.js";
import { AS_ID, ChargerRows, Site, withMore } from "./settings/depot.js";
import { useDraft } from "./settings/draft.js";
import { WHICH } from "./settings/editor.js";
import { Amount, Part, Text } from "./settings/inputs.js";
import { FIRST_POLICY, Stays } from "./settings/policy.js";
import { StandardPrice } from "./settings/prices.js";
import { Hours } from "./settings/week.js";
import { labelled, plain } from "./settings/words.js";

const blank = () => ({
  id: null,
  timezone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  chargers: withMore([], 4),
  buses: [],
  tariff: { currency: "EUR", default_price: 0.25 },
  night: { start: "22:00", end: "06:00", price: null },
  policy: FIRST_POLICY,
});

export function Setup({ stations, onMade }) {
  const form = useDraft("new station", useMemo(blank, []));
  const action = useAction();
  const element = useRef(null);
  const begun = useRef(null);
  async function make() {
    const { id, buses, per_kwh, night, ...station } = form.draft;
    const isGone = (which) => !station.chargers.some((each) => each[WHICH] === which);
    refuseStranded(buses, ({ chargers }) => chargers?.every(isGone));
    // PUT would replace a station of that name, which is right only after a try that broke off.
    if (begun.current !== id && (await listAll("stations")).some((each) => each.id === id)) {
      throw new Problem(409, { detail: `There is a station '${id}'. Use another name.` });
    }
    begun.current = id;
    const tariff = { ...station.tariff, bands: night.price == null ? [] : [night] };
    const json = { ...station, tariff, driver_price: per_kwh == null ? null : { per_kwh } };
    const replies = [await change("PUT", path`stations/${id}`, { json })];
    if (buses.length) {
      const calendars = station.chargers.map((each) => [each.id, { weekly_busy: rulesFor(each[WHICH], buses) }]);
      replies.push(await change("PUT", path`stations/${id}/calendars`, { json: Object.fromEntries(calendars) }));
    }
    form.discard();
    say(`${id} is ready.`, { warnings: replies.flatMap(({ warnings }) => warnings ?? []).map(plain) });
    onMade(id, { task: "NewBooking" });
  }
  return html`
    <form class="stack first-visit" ref=${element} onSubmit=${submitting(action, make)}>
      <header>
        <h1>${stations.length ? "Add a station" : "Set up your first station"}</h1>
        <p class="muted">Four short steps, and then its first booking. All but its name can be changed under Settings.</p>
      </header>
      <${Part} title="1. The depot">
        <div class="fields">
          <${Text} form=${form} at="id" label="Name" required placeholder="north-depot" ...${AS_ID} />
          <${Site} form=${form} />
        </div>
      <//>
      <${Part} title="2. Its chargers" text="Call them what the signs in the yard call them.">
        <${ChargerRows} form=${form} brief />
        <${Stays} form=${form} />
      <//>
      <${Part} title="3. Its buses" text="When do buses need the chargers? Cars get only the time in between. A timetable can be imported later.">
        <${WeeklyBuses} form=${form} chargers=${form.draft.chargers.map((each) => [each[WHICH], each.id ?? "…"])} />
      <//>
      <${Part} title="4. Its prices" text="What you pay for electricity, and what drivers pay you.">
        <div class="fields">
          <${StandardPrice} form=${form} />
          <${Amount} form=${form} at="per_kwh" label="Driver's price per kWh" placeholder="None" />
        </div>
        <div class="fields" role="group" aria-label="Night">
          <${Amount} form=${form} at="night.price" label="Night price per kWh" placeholder="As by day" />
          ${form.get("night.price") != null && html`<${Hours} form=${form} at="night" />`}
        </div>
      <//>
      <p class="muted">
        Cars share the chargers, and each is told its own at check-in. A late car is awaited for${" "}
        ${FIRST_POLICY.no_show_minutes} minutes. Opening hours and cabinets are under Settings.
      </p>
      <${Failure} problem=${labelled(action.problem, element.current)} />
      <${Button} kind="primary large" type="submit" aria-busy=${action.busy}>
        ${action.busy ? "Making the station…" : "Make the station"}
      <//>
    </form>
  `;
}
