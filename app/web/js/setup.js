// Leads an operator through making a station.
import { useState } from "preact/hooks";
import { Message } from "./frame.js";
import { Problem, change, listAll, path } from "./lib/api.js";
import { Button, Failure, Field, submitting } from "./lib/controls.js";
import { useAction } from "./lib/hooks.js";
import { html } from "./lib/html.js";

const GROUPS = [..."ABCDEFGH"];
const ARRIVALS = {
  "": "Not reported: a hold is kept to its end",
  15: "Reported: free a hold 15 minutes after its last start",
};

function chargersOf(values, group) {
  const connectors = values[`connectors${group}`]?.split(",").map((name) => name.trim());
  return Array.from({ length: values[`count${group}`] }, (_, index) => ({
    id: `${group}${index + 1}`,
    power_kw: values[`power${group}`],
    connectors: connectors?.filter(Boolean),
  }));
}

const ChargerGroup = ({ group }) => html`
  <div class="fields" role="group" aria-label="Chargers ${group}">
    <${Field} label="How many" name="count${group}" type="number" min="0" max="500" step="1"
      initial="4" required hint="Named ${group}1, ${group}2, …" />
    <${Field} label="Power (kW)" name="power${group}" type="number" min="1" initial="150" required />
    <${Field} label="Connectors" name="connectors${group}" placeholder="Any" hint="CCS2, CHAdeMO" />
  </div>
`;

export function Setup({ stations, onMade }) {
  const [size, setSize] = useState(1);
  const groups = GROUPS.slice(0, size);
  const action = useAction();
  async function make(values) {
    // PUT would replace a station of that name.
    if ((await listAll("stations")).some(({ id }) => id === values.id)) {
      throw new Problem(409, { detail: `There is a station '${values.id}'. Use another name.` });
    }
    const json = {
      timezone: values.timezone,
      site_limit_kw: values.site_limit_kw,
      chargers: groups.flatMap((group) => chargersOf(values, group)),
      tariff: { currency: values.currency.toUpperCase(), default_price: values.default_price },
      policy: { no_show_minutes: values.arrivals ? Number(values.arrivals) : null },
    };
    await change("PUT", path`stations/${values.id}`, { json });
    onMade(values.id);
  }
  return html`
    <${Message} title=${stations.length ? "Add a station" : "Set up your first station"}
      text="Say what the depot has. Its bus blocks, prices and bookings come next.">
      <form class="stack" onSubmit=${submitting(action, make)}>
        <h2>1. The depot</h2>
        <div class="fields">
          <${Field} label="Name" name="id" required maxlength="64" pattern="(?!\\.\\.?$)[^\\/]+"
            title="A name has no slash." placeholder="north-depot" />
          <${Field} label="Time zone" name="timezone" required list="zones"
            initial=${Intl.DateTimeFormat().resolvedOptions().timeZone} />
          <${Field} label="Site limit (kW)" name="site_limit_kw" type="number" min="0"
            placeholder="None" />
        </div>
        <datalist id="zones">
          ${Intl.supportedValuesOf("timeZone").map((zone) => html`<option value=${zone} />`)}
        </datalist>
        <${Field} label="Arrivals" name="arrivals" options=${ARRIVALS} initial="" />
        <h2>2. Its chargers</h2>
        ${groups.map((group) => html`<${ChargerGroup} key=${group} group=${group} />`)}
        <div>
          <${Button} icon="add" disabled=${size === GROUPS.length} onClick=${() => setSize(size + 1)}>
            Another kind of charger
          <//>
        </div>
        <h2>3. Its electricity</h2>
        <div class="fields">
          <${Field} label="Currency" name="currency" required initial="EUR" maxlength="3" />
          <${Field} label="Price per kWh" name="default_price" type="number" required initial="0.25"
            hint="Wherever no imported price applies" />
        </div>
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Make the station<//>
      </form>
    <//>
  `;
}
