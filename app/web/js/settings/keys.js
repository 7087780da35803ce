// Who may use the service. The first key closes it, so its maker is signed in with it at once.
import { useState } from "preact/hooks";
import { call, key, path } from "../lib/api.js";
import { Button, Failure, Field, Notice, submitting } from "../lib/controls.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { dateOf, longDate } from "../lib/time.js";
import { say } from "../lib/toast.js";
import { unkept } from "../lib/unkept.js";
import { Confirm } from "./confirm.js";
import { AS_ID } from "./depot.js";
import { Part } from "./inputs.js";
import { labelled } from "./words.js";

const ROLES = {
  operator: "Operator: does everything",
  attendant: "Attendant: runs the yard, sees no costs",
  viewer: "Viewer: only looks",
  app: "App: books for its drivers",
  charger: "Charger: reports cars",
};

function Secret({ made, isFirst, onKept }) {
  const copy = () =>
    navigator.clipboard.writeText(made.key).then(() => say("Copied."), () => say("Select the key, and copy it."));
  const file = `data:text/plain,${encodeURIComponent(`${made.key}\n`)}`;
  return html`
    <${Notice} kind="good" role="alert">
      <div class="stack">
        <p>
          <strong>Keep this key now. It is not shown again. </strong>
          ${isFirst && "This tab is signed in with it. Once the tab closes, you need the key to get back in."}
        </p>
        <${Field} label="Key of ${made.client}" value=${made.key} readonly onFocus=${({ target }) => target.select()} />
        <div class="row">
          ${navigator.clipboard && html`<${Button} onClick=${copy}>Copy<//>`}
          <a class="button" href=${file} download="chargeslot-key-${made.client}.txt">Save as a file</a>
          <${Button} kind="primary" onClick=${onKept}>I have kept it<//>
        </div>
      </div>
    <//>
  `;
}

function NewKey({ me, station, onMade }) {
  const action = useAction();
  async function make({ client, role = "operator", reach }) {
    const stations = reach ? [station.id] : me.stations;
    onMade(await call("POST", "keys", { json: { client, role, stations } }));
  }
  const reaches = { one: `Only ${station.id}`, "": me.stations ? "All of yours" : "All, later ones too" };
  return html`
    <form class="stack" onSubmit=${submitting(action, make)}>
      <div class="fields">
        <${Field} label=${me.open ? "Your name" : "Whose key"} name="client" required ...${AS_ID} />
        ${!me.open &&
        html`
          <${Field} label="May" name="role" options=${ROLES} initial="viewer" />
          <${Field} label="Stations" name="reach" options=${reaches} initial="one" />
        `}
      </div>
      <${Failure} problem=${labelled(action.problem)} />
      <div><${Button} kind="primary" type="submit" aria-busy=${action.busy}>Make the key<//></div>
    </form>
  `;
}

export function Keys({ desk }) {
  const { me } = desk.account;
  const [changes, setChanges] = useState(0);
  const [revoking, setRevoking] = useState(null);
  const { value: keys, problem } = useAnswer((signal) => call("GET", "keys", { signal }), [changes]);
  function show(made) {
    if (made && me.open) key.set(made.key);
    unkept.set(made && { made, isFirst: me.open, by: key.get() });
    setChanges(changes + 1);
    if (made) desk.stationChanged();
  }
  async function revoke() {
    await call("DELETE", path`keys/${revoking.id}`);
    setChanges(changes + 1);
    say(`The key of ${revoking.client} is revoked.`);
  }
  const item = (each) => html`
    <li key=${each.id}>
      <div>
        <b>${each.client}</b>
        <p class="muted">${ROLES[each.role]} · ${each.stations?.join(", ") ?? "all stations"}</p>
        <small>${each.id} · made ${longDate(dateOf(each.created_at))}</small>
      </div>
      ${each.id === keys.own_id
        ? html`<span class="badge confirmed">In use here</span>`
        : html`<${Button} aria-label="Revoke the key of ${each.client}" onClick=${() => setRevoking(each)}>Revoke<//>`}
    </li>
  `;
  const inForce = keys?.items.filter(({ revoked_at }) => !revoked_at) ?? [];
  const text = me.open
    ? "The first key is yours. From then on everyone needs one: colleagues, apps and chargers."
    : "Give each person, app and charger its own. Keys of one name share their bookings.";
  return html`
    <${Part} title=${me.open ? "Close the service with a key" : "A new key"} text=${text}>
      ${unkept.get()?.by === key.get()
        ? html`<${Secret} ...${unkept.get()} onKept=${() => show(null)} />`
        : html`<${NewKey} me=${me} station=${desk.station} onMade=${show} />`}
    <//>
    <${Failure} problem=${problem} />
    ${inForce.length > 0 &&
    html`<${Part} title="Keys in force"><div class="rows keys"><ul>${inForce.map(item)}</ul></div><//>`}
    ${revoking &&
    html`<${Confirm} title="Revoke the key of ${revoking.client}?" yes="Revoke it" work=${revoke}
      text="It stops working at once, and for good. Its bookings stay." onClose=${() => setRevoking(null)} />`}
  `;
}
