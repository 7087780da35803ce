// Finds out who is looking and which stations there are, and shows the page for that.
import { render } from "preact";
import { useState } from "preact/hooks";
import { Frame, Message } from "./frame.js";
import { call, key, listAll } from "./lib/api.js";
import { Button } from "./lib/controls.js";
import { useAnswer, useListener, usePlace } from "./lib/hooks.js";
import { html } from "./lib/html.js";
import { ignoreSecondTaps } from "./lib/taps.js";
import { unkept } from "./lib/unkept.js";
import { Links, pageAt } from "./pages.js";
import { Setup } from "./setup.js";
import { SignIn } from "./sign-in.js";

async function readAccount(signal) {
  const me = await call("GET", "me", { signal });
  const may = { operate: me.role === "operator", seeCosts: me.role !== "attendant" };
  may.runYard = may.operate || me.role === "attendant";
  const stations = await listAll("stations", {}, signal);
  // A key for certain stations can make only those.
  may.addStation = may.operate && (me.stations?.length ?? Infinity) > stations.length;
  return { me, may, stations };
}

function App() {
  const [place, go] = usePlace();
  const [attempt, setAttempt] = useState({});
  const { value: account, problem, stale } = useAnswer(readAccount, [attempt]);
  const reload = () => setAttempt({});
  /** Reads the stations again, and leaves the page in view meanwhile. */
  const stationChanged = () => setAttempt({ quiet: true });
  // A key may be revoked while the page is open.
  useListener(window, "unauthorized", () => account && !stale && reload(), [account, stale]);

  function signIn(value) {
    key.set(value);
    unkept.set(null);
    reload();
  }
  function enter(station, where = {}) {
    go({ station, setup: null, booking: null, page: null, ...where });
    reload();
  }
  function content() {
    if (stale && !attempt.quiet) return html`<${Message} title="Loading…" />`;
    if (problem?.status === 401) return html`<${SignIn} refused=${key.get()} onKey=${signIn} />`;
    if (problem) {
      return html`
        <${Message} title="The dashboard cannot load" text=${problem.message}>
          <${Button} kind="primary" onClick=${reload}>Try again<//>
        <//>
      `;
    }
    if (account.me.role === "app") {
      const text = "An app's key cannot read a station's day. Sign in as an operator or a viewer.";
      return html`<${Message} title="This key is an app's" text=${text} />`;
    }
    if (account.may.addStation && (place.setup || !station)) {
      return html`<${Setup} stations=${account.stations} onMade=${enter} />`;
    }
    if (!station) {
      const text = "This key sees no station. Ask an operator to make one, then load the page again.";
      return html`<${Message} title="No station yet" text=${text} />`;
    }
    const shared = { account, may: account.may, station, place, go, stationChanged, enter };
    return html`<${pageAt(place, account.may).view} key=${station.id} ...${shared} />`;
  }
  const station = account?.stations.find(({ id }) => id === place.station) ?? account?.stations[0];
  return html`
    <${Frame} ...${{ account, place, go, station }} onSignOut=${() => signIn(null)}
      links=${station && account.me.role !== "app" && html`<${Links} ...${{ place, go }} may=${account.may} />`}>
      ${content()}
    <//>
  `;
}

ignoreSecondTaps();
render(html`<${App} />`, document.getElementById("app"));
