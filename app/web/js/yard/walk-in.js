// Takes a driver who has no booking: with one tap for a usual need, or with a form.
import { useState } from "preact/hooks";
import { StationContact, withContact } from "../booking/contact.js";
import { CarLimits, NeedFields, VehicleField, WaitAndPlug, connectorsOf } from "../booking/fields.js";
import { CustomerField } from "../customers/choice.js";
import { Problem, call, change, path } from "../lib/api.js";
import { Button, Choice, Failure, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock } from "../lib/time.js";
import { listed, nameOf } from "../lib/words.js";

const USUAL_KWH = [20, 40, 60];

async function take(desk, booking) {
  const json = { station_id: desk.station.id, booking };
  const taken = await call("POST", "bookings/walk-in", { json }).catch((problem) => {
    const times = problem.body?.alternatives?.map((time) => clock(time, desk.day));
    if (!times?.length) throw problem;
    const detail = `${problem.message} It could be booked for ${listed(times, "or")}.`;
    throw new Problem(problem.status, { detail });
  });
  async function undo() {
    const reply = await change("DELETE", path`bookings/${taken.id}`, { query: { mistake: true } });
    desk.changed(`${nameOf(taken)}: the walk-in was undone.`, reply);
  }
  desk.start("Directions", { booking: taken, undo });
  desk.changed();
}

/** The connectors to choose from: none if every charger takes the same cars. */
function choiceOfPlugs(station) {
  const kinds = new Set(station.chargers.map(({ connectors }) => connectors?.toSorted().join()));
  return kinds.size > 1 ? connectorsOf(station) : [];
}

/** `vehicle` is a plate that was searched for in vain. */
export function QuickWalkIn({ desk, vehicle, onTaken }) {
  const action = useAction();
  const plugs = choiceOfPlugs(desk.station);
  const [connector, setConnector] = useState(plugs[0]);
  const usual = (energy_kwh) => html`
    <${Button} onClick=${() => action.run(() => take(desk, { energy_kwh, connector, vehicle }).then(onTaken))}>
      ${energy_kwh} kWh
    <//>
  `;
  return html`
    <section class="card walk-in" aria-label="No booking">
      <div class="row">
        <h2 class="spacer">${vehicle ? `Take ${vehicle} now` : "No booking? Take it now"}</h2>
        ${plugs.length > 0 &&
        html`<${Choice} label="Connector" options=${plugs.map((name) => [name, name])}
          value=${connector} onChange=${setConnector} />`}
      </div>
      <div class="row" aria-busy=${action.busy}>
        ${USUAL_KWH.map(usual)}
        <${Button} onClick=${() => desk.start("WalkIn", { known: { vehicle, connector } })}>Other…<//>
      </div>
      <${Failure} problem=${action.problem} />
    </section>
  `;
}

export function WalkIn({ desk, known }) {
  const { station } = desk;
  const action = useAction();
  const [way, setWay] = useState("soc");
  return html`
    <${Dialog} title="A car with no booking" onClose=${desk.close}>
      <form class="stack" onSubmit=${submitting(action, (values) => take(desk, withContact(values)))}>
        <${NeedFields} way=${way} onWay=${setWay} policy=${station.policy} />
        <div class="fields">
          <${VehicleField} initial=${known.vehicle} /><${WaitAndPlug} station=${station} booking=${known} />
        </div>
        <div class="fields"><${CarLimits} /><${CustomerField} station=${station} /><${StationContact} station=${station} /></div>
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Check in<//>
      </form>
    <//>
  `;
}
