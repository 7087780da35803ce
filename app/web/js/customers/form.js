// @ts-check
// A new customer, or a change to one.
import { useLayoutEffect, useRef } from "preact/hooks";
import { call, path } from "../lib/api.js";
import { Button, Failure, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { useDraft } from "../settings/draft.js";
import { Amount, Names, Text } from "../settings/inputs.js";
import { DriverPrice } from "../settings/prices.js";
import { labelled } from "../settings/words.js";

const NEW = { name: null, driver_price: null, cards: [], plates: [], client: null, priority: 0 };

/** @param {string} name @param {string[]} taken */
function idFor(name, taken) {
  const stem = (name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["customer"]).join("-").slice(0, 50);
  let id = stem;
  for (let n = 2; taken.includes(id); n++) id = `${stem}-${n}`;
  return id;
}

/**
 * @param {{station: {id: string}, customer?: Api["StoredCustomer"], taken: string[],
 *   onSaved: (saved: any) => void, onClose: () => void}} props
 */
export function CustomerForm({ station, customer, taken, onSaved, onClose }) {
  const form = useDraft("customer", customer ?? NEW);
  const [action, element] = [useAction(), useRef(null)];
  useLayoutEffect(() => form.discard, []);
  async function save() {
    const id = customer?.id ?? idFor(form.draft.name, taken);
    onSaved(await call("PUT", path`stations/${station.id}/customers/${id}`, { json: form.draft }));
  }
  return html`
    <${Dialog} title=${customer ? `Edit ${customer.name}` : "Add a customer"} onClose=${onClose}>
      <form class="stack" ref=${element} onSubmit=${submitting(action, save)}>
        <div class="fields">
          <${Text} form=${form} at="name" label="Name" required maxlength="200" />
          <${Amount} form=${form} at="priority" label="Priority" max="1000" step="1" empty=${0}
            hint="When time is lost, the highest goes last. Others have 0." />
        </div>
        <${DriverPrice} form=${form} unset="The station's price" />
        <${Names} form=${form} at="plates" label="Plates" empty=${[]}
          hint="With commas. A booking that you make for one of them is this customer's." />
        <${Names} form=${form} at="cards" label="Cards" empty=${[]}
          hint="Any of them starts a charge that this customer has booked." />
        <${Text} form=${form} at="client" label="Name of its key" maxlength="64"
          hint="An app's key of this name books for it, and reads its statement." />
        <${Failure} problem=${labelled(action.problem, element.current)} />
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Save<//>
      </form>
    <//>
  `;
}
