// Marks a charger out of order, and back in order.
import { useState } from "preact/hooks";
import { whoLoses } from "../day/affected.js";
import { call, change, listAll, path } from "../lib/api.js";
import { Button, Failure, Field, Notice, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock, isPast, period } from "../lib/time.js";
import { listed, nameOf } from "../lib/words.js";
import { costsMore } from "../settings/consequences.js";

export function outageText({ charger_id, start, end, note }, day) {
  const when = end ? period(start, end, day) : `from ${clock(start, day)}`;
  return `${charger_id} ${when}${note ? ` (${note})` : ""}`;
}

function Losses({ losses, day }) {
  const driver = (each) => `${nameOf(each)} (${clock(each.expected_arrival, day)})`;
  const drivers = [...losses.conflicts, ...losses.displaced].map(driver);
  const buses = losses.buses.map(({ start, end }) => period(start, end, day));
  return html`
    <${Notice} kind="bad" role="alert">
      <div>
        <p><strong>This leaves ${whoLoses(losses)} without a place.</strong></p>
        ${drivers.length > 0 && html`<p>Drivers: ${listed(drivers)}.</p>`}
        ${buses.length > 0 && html`<p>Buses: ${listed(buses)}.</p>`}
      </div>
    <//>
  `;
}

export function Outages({ desk }) {
  const { day, station } = desk;
  const route = path`stations/${station.id}/outages`;
  const action = useAction();
  const { value = [], problem } = useAnswer((signal) => listAll(route, {}, signal), [day]);
  const isOver = ({ end }) => end && isPast(end, day);
  const past = value.filter(isOver).reverse();
  const lasting = value.filter((each) => !isOver(each) && day.chargers.some(({ id }) => id === each.charger_id));
  const [present, coming] = [true, false].map((begun) => lasting.filter(({ start }) => isPast(start, day) === begun));

  const [losses, setLosses] = useState(null);
  async function add(json) {
    // A charger is out of order whether or not its consequences can be worked out.
    const tried = await call("POST", route, { json, query: { dry_run: true } }).catch(() => null);
    if (tried && (losses ? costsMore(tried, losses) : whoLoses(tried))) return setLosses(tried);
    const reply = await change("POST", route, { json });
    desk.close();
    desk.changed(`Charger ${json.charger_id} is out of order.`, reply);
  }
  const finish = (request, news) => () =>
    action.run(async () => {
      const reply = await change(...request);
      desk.close();
      desk.changed(news, reply);
    });
  function ending({ id, charger_id }) {
    const isLast = present.filter((each) => each.charger_id === charger_id).length === 1;
    const news = isLast ? `Charger ${charger_id} is back in order.` : `Charger ${charger_id} still has another outage.`;
    return html`
      <${Button} kind="small" onClick=${finish(["POST", route + path`/${id}/end`], news)}>
        ${isLast ? `Put ${charger_id} back in order` : "End this one"}
      <//>
    `;
  }
  const callingOff = (outage) => html`
    <${Button} kind="small" aria-label="Call off ${outageText(outage, day)}"
      onClick=${finish(["DELETE", route + path`/${outage.id}`], `Called off: ${outageText(outage, day)}.`)}>Call off<//>
  `;
  const list = (outages, button) => html`
    <ul class="stack">
      ${outages.map((each) => html`
        <li class="row" key=${each.id}><span class="spacer">${outageText(each, day)}</span>${button?.(each)}</li>
      `)}
    </ul>
  `;
  return html`
    <${Dialog} title="Out of order" onClose=${desk.close}>
      <form class="stack" onInput=${() => setLosses(null)} onSubmit=${submitting(action, add)}>
        <p class="muted">
          The charger's cars move to others. Any that fit nowhere lose their place, and get it
          back first when there is room.
        </p>
        <div class="fields">
          <${Field} label="Charger" name="charger_id"
            options=${Object.fromEntries(day.chargers.map(({ id }) => [id, id]))} />
          <${Field} label="Note" name="note" maxlength="2000" placeholder="What is wrong" />
        </div>
        <div class="fields">
          <${Field} label="From" name="start" type="datetime-local" hint="Now, if empty" />
          <${Field} label="Until" name="end" type="datetime-local" hint="Until put back, if empty" />
        </div>
        <${Failure} problem=${action.problem ?? problem} />
        ${losses && html`<${Losses} losses=${losses} day=${day} />`}
        <${Button} kind=${losses ? "danger" : "primary"} type="submit" aria-busy=${action.busy}>
          ${losses ? "Mark out of order anyway" : "Mark out of order"}
        <//>
      </form>
      ${present.length > 0 && html`<h3>Now</h3>${list(present, ending)}`}
      ${coming.length > 0 && html`<h3>Coming</h3>${list(coming, callingOff)}`}
      ${past.length > 0 && html`<details><summary>Past outages (${past.length})</summary><div>${list(past)}</div></details>`}
    <//>
  `;
}
