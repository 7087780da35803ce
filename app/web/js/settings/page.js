// Everything about a station that an operator can set.
import { Message } from "../frame.js";
import { Facts } from "../lib/controls.js";
import { html } from "../lib/html.js";

export function Settings({ station }) {
  const facts = [
    ["Time zone", station.timezone],
    ["Chargers", station.chargers.map(({ id }) => id).join(", ")],
  ];
  return html`<${Message} title="Settings"><${Facts} facts=${facts} /><//>`;
}
