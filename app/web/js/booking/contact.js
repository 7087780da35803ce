// @ts-check
// Where a driver is told of the call and of any change.
import { call, path } from "../lib/api.js";
import { Field } from "../lib/controls.js";
import { useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";

/** @param {{channels: string[], initial?: Api["Contact"]}} props */
export const ContactFields = ({ channels, initial }) => html`
  ${
    channels.includes("email") &&
    html`<${Field} label="Email" name="email" type="email" autocomplete="email" maxlength="254"
      initial=${initial?.email} />`
  }
  ${
    channels.includes("phone") &&
    html`<${Field} label="Mobile" name="phone" type="tel" autocomplete="tel"
      maxlength="40" placeholder="+ country code" initial=${initial?.phone} />`
  }
`;

/**
 * For the desk's forms. What a booking has is shown even if its channel is not set up.
 * @param {{station: Desk["station"], initial?: Api["Contact"]}} props
 */
export function StationContact({ station, initial }) {
  const read = (/** @type {AbortSignal} */ signal) =>
    call("GET", path`stations/${station.id}/messages`, { signal });
  /** @type {Api["ChannelState"][]} */
  const states = useAnswer(read, [station.id]).value?.items ?? [];
  const channels = /** @type {const} */ (["email", "phone"]).filter(
    (name) => initial?.[name] || states.some(({ channel, status }) => channel === name && status !== "off"),
  );
  return ContactFields({ channels, initial });
}

/**
 * A form's values, with those of `ContactFields` as a booking takes them.
 * @param {Record<string, unknown>} values
 */
export const withContact = ({ email, phone, ...rest }) =>
  email || phone ? { ...rest, contact: { email, phone } } : rest;
