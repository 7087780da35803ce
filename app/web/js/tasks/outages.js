// Marks a charger out of order, and back in order.
import { change, listAll, path } from "../lib/api.js";
import { Button, Failure, Field, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock, isPast, period } from "../lib/time.js";

export function outageText({ charger_id, start, end, note }, day) {
  const when = end ? period(start, end, day) : `from ${clock(start, day)}`;
  return `${charger_id} ${when}${note ? ` (${note})` : ""}`;
}

export function Outages({ desk }) {
  const { day, station } = desk;
  const route = path`stations/${station.id}/outages`;
  const action = useAction();
  const { value = [], problem } = useAnswer((signal) => listAll(route, {}, signal), [day]);
  const lasting = value.filter(({ end }) => !end || !isPast(end, day));

  async function add(json) {
    await change("POST", route, { json });
    desk.close();
    desk.changed(`Charger ${json.charger_id} is out of order. Its cars move where there is room.`);
  }
  const remove = ({ id, charger_id }) => () =>
    action.run(async () => {
      await change("DELETE", route + path`/${id}`);
      desk.close();
      desk.changed(`Charger ${charger_id} is back in order.`);
    });
  const item = (outage) => html`
    <li class="row" key=${outage.id}>
      <span class="spacer">${outageText(outage, day)}</span>
      <${Button} kind="small" onClick=${remove(outage)}>Put ${outage.charger_id} back in order<//>
    </li>
  `;
  return html`
    <${Dialog} title="Out of order" onClose=${desk.close}>
      <form class="stack" onSubmit=${submitting(action, add)}>
        <p class="muted">
          The charger's cars move to others. Any that fit nowhere are displaced, and return first
          when there is room.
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
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Mark out of order<//>
      </form>
      ${lasting.length > 0 &&
      html`<h3>Present and coming</h3><ul class="stack">${lasting.map(item)}</ul>`}
    <//>
  `;
}
