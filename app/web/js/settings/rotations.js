// @ts-check
// The rotations from which the buses are parked.
import { useState } from "preact/hooks";
import { fleetFacts } from "../import/rotations.js";
import { call, change, path } from "../lib/api.js";
import { Button, Facts, Failure, Warnings } from "../lib/controls.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { Confirm } from "./confirm.js";
import { Part } from "./inputs.js";
import { Parking } from "./parking.js";

/**
 * @typedef {object} Desk
 * @property {{id: string, timezone: string}} station
 * @property {{operate: boolean}} may
 * @property {number} imports
 * @property {(table: string) => void} importing
 * @property {(news: string, more?: object) => void} changed
 */

/** @param {{desk: Desk}} props */
export function Rotations({ desk }) {
  const route = path`stations/${desk.station.id}/rotations`;
  /** @param {AbortSignal} signal */
  const read = (signal) => call("GET", route, { signal });
  const { value, problem } = useAnswer(read, [desk.imports]);
  const stored = value?.rotations.length ? value : null;
  const [open, setOpen] = useState("");
  const action = useAction();
  const close = () => setOpen("");
  async function parkAgain() {
    const { warnings } = await change("PUT", route, { json: { ...stored, blocks: [] } });
    desk.changed("The buses were parked anew.", { warnings });
  }
  async function remove() {
    await change("PUT", route, { json: { ...stored, rotations: [], blocks: [] } });
    desk.changed("The rotations were removed.");
  }
  return html`
    <${Part} title="From rotations"
      text="Give the rotations, the trips or a GTFS feed, and each bus is given its chargers.">
      ${stored && html`<${Facts} facts=${fleetFacts(stored)} /><${Warnings} warnings=${stored.warnings ?? []} />`}
      <${Failure} problem=${problem ?? action.problem} />
      <div class="row">
        ${stored && html`<${Button} onClick=${() => setOpen("parking")}>Who parks where<//>`}
        ${
          desk.may.operate &&
          html`<${Button} icon="upload" onClick=${() => desk.importing("rotations")}>Import rotations<//>`
        }
        ${
          stored &&
          desk.may.operate &&
          html`
          <${Button} aria-busy=${action.busy} onClick=${() => action.run(parkAgain)}>Park anew<//>
          <${Button} onClick=${() => setOpen("remove")}>Remove the rotations<//>
        `
        }
      </div>
    <//>
    ${open === "parking" && html`<${Parking} station=${desk.station} onClose=${close} />`}
    ${
      open === "remove" &&
      html`<${Confirm} title="Remove the rotations?" yes="Remove" work=${remove} onClose=${close}
      text="Cars can then book the time of these buses. The blocks that were typed or imported stay." />`
    }
  `;
}
