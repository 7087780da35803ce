// @ts-check
// The fleets that charge on a contract.
import { useState } from "preact/hooks";
import { Statement } from "../earnings/statement.js";
import { call, path } from "../lib/api.js";
import { Button, Failure } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { say } from "../lib/toast.js";
import { count, money, number } from "../lib/words.js";
import { Confirm } from "../settings/confirm.js";
import { Part } from "../settings/inputs.js";
import { useCustomers } from "./choice.js";
import { CustomerForm } from "./form.js";

/** @param {Api["StoredCustomer"]} customer @param {string} currency */
function termsOf({ driver_price: price, priority, plates = [], cards = [], client }, currency) {
  const margin = price?.margin_percent != null && `Cost + ${number(price.margin_percent, 1)} %`;
  return [
    price ? margin || `${money(price.per_kwh ?? 0, currency, 4)} a kWh` : "The station's price",
    priority && `priority ${priority}`,
    plates.length && count(plates.length, "plate"),
    cards.length && count(cards.length, "card"),
    client && `key ${client}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** @param {{desk: Desk}} props */
export function Customers({ desk: { station, may } }) {
  const [task, setTask] = useState(null);
  const [version, setVersion] = useState(0);
  const { customers, problem } = useCustomers(station, version);
  const [customer, onClose] = [task?.customer, () => setTask(null)];
  function done(/** @type {string} */ news, /** @type {object} */ reply = {}) {
    say(news, reply);
    setVersion(version + 1);
    onClose();
  }
  async function remove() {
    await call("DELETE", path`stations/${station.id}/customers/${customer.id}`);
    done(`${customer.name} is removed.`);
  }
  const button = (/** @type {string} */ name, /** @type {Api["StoredCustomer"]} */ each) =>
    html`<${Button} kind="small" aria-label="${name}: ${each.name}"
      onClick=${() => setTask({ name, customer: each })}>${name}<//>`;
  const item = (/** @type {Api["StoredCustomer"]} */ each) => html`
    <li key=${each.id}>
      <div class="stack">
        <div><b>${each.name}</b><p class="muted">${termsOf(each, station.tariff.currency)}</p></div>
        <div class="row">
          ${["Statement", ...(may.operate ? ["Edit", "Remove"] : [])].map((name) => button(name, each))}
        </div>
      </div>
    </li>
  `;
  const taken = customers?.map(({ id }) => id);
  return html`
    <${Part} title="Customers" text="A fleet on a contract has its own price, priority and statement.">
      <${Failure} problem=${problem} />
      ${!!taken?.length && html`<div class="rows"><ul>${customers?.map(item)}</ul></div>`}
      ${
        may.operate && taken
          ? html`<div><${Button} icon="add" onClick=${() => setTask({ name: "Edit" })}>Add a customer<//></div>`
          : taken?.length === 0 && html`<p class="muted">None.</p>`
      }
    <//>
    ${
      task?.name === "Edit" &&
      html`<${CustomerForm} ...${{ station, customer, taken, onClose }}
        onSaved=${(/** @type {Api["StoredCustomer"]} */ saved) => done(`${saved.name} is saved.`, saved)} />`
    }
    ${task?.name === "Statement" && html`<${Statement} station=${station} customer=${customer.id} onClose=${onClose} />`}
    ${
      task?.name === "Remove" &&
      html`<${Confirm} title="Remove ${customer.name}?" yes="Remove it" work=${remove} onClose=${onClose}
        text="Its bookings stay, at the prices that they were given. They lose their priority." />`
    }
  `;
}
