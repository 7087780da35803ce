// What stands around every view: the name, the station, the pages, the theme and the key.
import { useLayoutEffect, useState } from "preact/hooks";
import { Button, Notice } from "./lib/controls.js";
import { addressOf } from "./lib/hooks.js";
import { html } from "./lib/html.js";
import { Toast } from "./lib/toast.js";
import { unkept } from "./lib/unkept.js";
import { Confirm } from "./settings/confirm.js";

const THEME = "chargeslot.theme";

function ThemeButton() {
  const [chosen, choose] = useState(() => localStorage.getItem(THEME));
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const other = (chosen ?? system) === "dark" ? "light" : "dark";
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = chosen ?? "";
    if (chosen) localStorage.setItem(THEME, chosen);
    else localStorage.removeItem(THEME);
  }, [chosen]);
  return html`
    <${Button} kind="quiet" icon="theme" aria-label="Switch between light and dark"
      onClick=${() => choose(other === system ? null : other)} />
  `;
}

function StationPicker({ account, station, place, go }) {
  // The empty id is the one that no station can have.
  const pick = ({ target }) => go({ station: target.value, setup: !target.value, booking: null });
  return html`
    <select aria-label="Station" value=${place.setup ? "" : station.id} onChange=${pick}>
      ${account.stations.map(({ id }) => html`<option value=${id}>${id}</option>`)}
      ${account.may.addStation && html`<option value="">New station…</option>`}
    </select>
  `;
}

function SignOut({ onSignOut }) {
  const [asking, setAsking] = useState(false);
  const loss = unkept.get()?.isFirst ? "Without it you cannot get back in." : "It cannot be shown again.";
  return html`
    <${Button} kind="quiet" onClick=${() => (unkept.get() ? setAsking(true) : onSignOut())}>Sign out<//>
    ${asking &&
    html`<${Confirm} title="Have you kept the new key?" yes="Sign out anyway" work=${onSignOut}
      text="Until you sign out, it is under Settings, Keys. ${loss}" onClose=${() => setAsking(false)} />`}
  `;
}

const OpenNotice = ({ station }) => html`
  <${Notice} kind="warning open">
    <p>
      This service has no keys, so anyone who reaches it can do everything.${" "}
      ${station &&
      html`<a href=${addressOf({ station: station.id, page: "settings", section: "keys" })}>Make a key</a>`}
    </p>
  <//>
`;

export function Frame({ account, station, place, go, links, onSignOut, children }) {
  return html`
    <header class="masthead">
      <span class="brand"><img src="static/icon.svg" alt="" /><span>Chargeslot</span></span>
      ${station && html`<${StationPicker} ...${{ account, station, place, go }} />`}
      ${links}
      <span class="spacer" />
      <a href="docs">API</a>
      <${ThemeButton} />
      ${account &&
      !account.me.open &&
      html`
        <span class="muted who">${account.me.client}, ${account.me.role}</span>
        <${SignOut} onSignOut=${onSignOut} />
      `}
    </header>
    <main>
      ${account?.me.open && html`<${OpenNotice} station=${station} />`}
      ${children}
    </main>
    <${Toast} />
  `;
}

/** A view that is only a few words, and perhaps a form or a button. */
export const Message = ({ title, text, children }) => html`
  <section class="card message">
    <h1>${title}</h1>
    ${text && html`<p class="muted">${text}</p>`} ${children}
  </section>
`;
