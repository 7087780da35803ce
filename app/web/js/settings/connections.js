// Chargers that connect by OCPP, and report the cars themselves.
import { path } from "../lib/api.js";
import { html } from "../lib/html.js";
import { AS_ID } from "./depot.js";
import { Amount, Names, Part, Text, Tick } from "./inputs.js";

const addressOf = (station, identity) =>
  new URL(path`ocpp/${station.id}/${identity ?? ""}`, document.baseURI).href.replace(/^http/, "ws");

export function Connections({ form, desk }) {
  function charger({ id, ocpp }, index) {
    const at = `chargers[${index}].ocpp`;
    const stored = form.base.chargers[index].ocpp;
    const flip = () => form.set(at, ocpp ? undefined : (stored ?? { identity: id, connector: 1 }));
    return html`
      <li>
        <div class="fields" role="group" aria-label=${id}>
          <${Tick} label="${id} connects" checked=${Boolean(ocpp)} disabled=${form.locked} onChange=${flip} />
          ${ocpp &&
          html`
            <${Text} form=${form} at="${at}.identity" label="Its identity" required ...${AS_ID} />
            <${Amount} form=${form} at="${at}.connector" label="Connector number" required min="1" step="1" />
            <small>Its server address: <code>${addressOf(desk.station, ocpp.identity)}</code></small>
          `}
        </div>
      </li>
    `;
  }
  return html`
    <${Part} title="Connected chargers"
      text="A charger that speaks OCPP 1.6 or 2.0.1 reports the cars itself. Enter the address in its own settings, with a charger's key from Keys as its password.">
      <div class="rows"><ul>${form.get("chargers").map(charger)}</ul></div>
    <//>
    <${Part} title="The buses' cards" text="No booking may use one, and a charge that starts with one is left alone.">
      <${Names} form=${form} at="bus_tags" label="Card numbers" empty=${[]} hint="With commas between them" />
    <//>
  `;
}
