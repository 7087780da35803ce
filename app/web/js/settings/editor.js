// A form that tries its change first, and asks before it saves one that needs a second look.
import { useRef, useState } from "preact/hooks";
import { call, change, path } from "../lib/api.js";
import { Button, Failure, Notice, Warnings } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { say } from "../lib/toast.js";
import { Consequences, LOOK_AGAIN, costsAPlace, costsMore } from "./consequences.js";
import { merged, reviseDrafts, useDraft } from "./draft.js";
import { labelled, plain } from "./words.js";

/** Which charger a row is, whatever is typed as its name. A new one has a number. */
export const WHICH = Symbol("which");

/** The browser cannot point at an input that is folded away. */
export const unfold = ({ target }) => target.closest("details")?.setAttribute("open", "");

/** `request()` gives the route and the JSON of the PUT. `reread()` fetches what is stored. */
export function Editor({ form, request, query, reread, onSaved, children }) {
  const element = useRef(null);
  const action = useAction();
  const [doubt, setDoubt] = useState(null);

  /** `told` is the doubt that the operator has answered. It is tried again, since a driver may have booked. */
  async function save(told) {
    setDoubt(null);
    const [route, json] = await request();
    const answer = await call("PUT", route, { json, query: { dry_run: true, ...query } });
    const [tried, warnings] = [answer.affected ?? answer, answer.warnings ?? []];
    if (told ? costsMore(tried, told.tried) : costsAPlace(tried) || warnings.length) {
      return setDoubt({ tried, warnings, again: Boolean(told) });
    }
    const reply = await change("PUT", route, { json });
    onSaved?.(json);
    await reread();
    form.discard();
    say("Saved.", { warnings: reply.warnings?.filter((each) => !warnings.includes(each)).map(plain) });
  }
  function submit(event) {
    event.preventDefault();
    if (form.edited) action.run(save);
  }
  const discard = () => action.run(async () => (await reread(), form.discard()));
  return html`
    <form class="stack" ref=${element} onSubmit=${submit} onInvalidCapture=${unfold}>
      <div class="stack" inert=${action.busy}>${children}</div>
      ${form.edited &&
      html`
        <div class="card save-bar">
          <${Failure} problem=${labelled(action.problem, element.current)} />
          <p>Not saved yet</p>
          <${Button} onClick=${discard}>Discard<//>
          <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Save<//>
        </div>
      `}
    </form>
    ${doubt &&
    html`
      <${Dialog} title="Before you save" onClose=${() => setDoubt(null)}>
        ${doubt.again && html`<${Notice} kind="warning" role="alert"><p>${LOOK_AGAIN}</p><//>`}
        <${Consequences} tried=${doubt.tried} />
        <${Warnings} warnings=${doubt.warnings.map(plain)} />
        <div class="row">
          <${Button} onClick=${() => setDoubt(null)}>Go back<//>
          <${Button} kind=${costsAPlace(doubt.tried) ? "danger" : "primary"}
            onClick=${() => action.run(() => save(doubt))}>Save anyway<//>
        </div>
      <//>
    `}
  `;
}

/** A draft of any section, with these chargers under their new names. */
function withNames(draft, renamed) {
  const name = (id) => (typeof id === "string" && Object.hasOwn(renamed, id) ? renamed[id] : id);
  const onChargers = (each) => ({ ...each, chargers: each.chargers && each.chargers.map(name) });
  const lists = {
    chargers: (each) => ({ ...each, id: name(each.id), [WHICH]: name(each[WHICH]) }),
    cabinets: onChargers,
    buses: onChargers,
    dated: (each) => ({ ...each, charger: name(each.charger) }),
    cleared: name,
  };
  const changed = Object.entries(lists).flatMap(([at, item]) => (draft[at] ? [[at, draft[at].map(item)]] : []));
  return { ...draft, ...Object.fromEntries(changed) };
}

/** A section that edits the station itself. `view` gets the draft as `form`. */
export function StationEditor({ desk, view }) {
  const { station } = desk;
  const chargers = station.chargers.map((each) => ({ ...each, [WHICH]: each.id }));
  const form = useDraft(desk.draftName, { ...station, chargers }, !desk.may.operate);
  async function request() {
    const route = path`stations/${station.id}`;
    const json = merged(form.base, form.draft, await call("GET", route));
    const isRenamed = (each) => typeof each[WHICH] === "string" && each[WHICH] !== each.id;
    const renamed = json.chargers.filter(isRenamed).map((each) => [each[WHICH], each.id]);
    return [route, { ...json, renamed: Object.fromEntries(renamed) }];
  }
  return html`
    <${Editor} form=${form} request=${request} reread=${desk.reread}
      onSaved=${({ renamed }) => reviseDrafts(desk.draftName, (draft) => withNames(draft, renamed))}>
      <${view} form=${form} desk=${desk} />
    <//>
  `;
}
