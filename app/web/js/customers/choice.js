// @ts-check
// A station's customers, and the field in which one is chosen.
import { call, path } from "../lib/api.js";
import { Field } from "../lib/controls.js";
import { useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";

/**
 * @param {{id: string}} station
 * @param {unknown} [version] They are read again when this changes.
 * @returns {{customers?: Api["StoredCustomer"][], problem?: Error}}
 */
export function useCustomers(station, version) {
  const read = (/** @type {AbortSignal} */ signal) =>
    call("GET", path`stations/${station.id}/customers`, { signal });
  const { value, problem } = useAnswer(read, [station.id, version]);
  return { customers: value?.items, problem };
}

/**
 * Nothing at a station that has none. One that was removed stays a choice for its own bookings.
 * @param {{station: {id: string}, initial?: string, none?: string, onInput?: (event: any) => void}} props
 */
export function CustomerField({ station, initial, none = "None", onInput }) {
  const { customers = [] } = useCustomers(station);
  const named = customers.map(({ id, name }) => [id, name]);
  const options = Object.fromEntries([["", none], ...(initial ? [[initial, initial]] : []), ...named]);
  if (Object.keys(options).length < 2) return null;
  return html`<${Field} label="Customer" name="customer" ...${{ options, initial, onInput }} />`;
}

/** @param {{station: {id: string}, id: string}} props */
export const CustomerName = ({ station, id }) =>
  useCustomers(station).customers?.find((each) => each.id === id)?.name ?? id;
