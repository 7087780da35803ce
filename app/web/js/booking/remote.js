// @ts-check
// Starts and stops a charge on a connected charger, for the driver and for the attendant.
import { useState } from "preact/hooks";
import { call } from "../lib/api.js";
import { Button, Failure, Notice } from "../lib/controls.js";
import { sleep, useAction, useTask } from "../lib/hooks.js";
import { html } from "../lib/html.js";

/** @param {Api["RemoteControl"] | null} control */
const isUnderWay = (control) => control?.state === "asked" || control?.state === "accepted";

/**
 * `at` is the booking's path or the driver's link. Give it as the key too.
 * @param {{at: string, stage: Booking["stage"], send?: typeof call}} props
 */
export function Remote({ at, stage, send = call }) {
  const [control, setControl] = useState(/** @type {Api["RemoteControl"] | null} */ (null));
  const [unsure, setUnsure] = useState(false);
  const [asked, setAsked] = useState(0);
  const action = useAction();
  const isThere = stage === "called" || stage === "charging";
  useTask(
    async (/** @type {AbortSignal} */ signal) => {
      while (isThere && !signal.aborted) {
        // The page around it says when there is no connection.
        const next = await send("GET", `${at}/charge`, { signal }).catch(() => null);
        if (next && !signal.aborted) setControl(next);
        await sleep(isUnderWay(next) ? 1000 : 5000);
      }
    },
    [at, stage, asked],
  );
  if (!isThere || !control) return null;
  const { may_start, may_stop, detail } = control;
  if (!(may_start || may_stop || detail || action.problem)) return null;
  const ask = (/** @type {string} */ deed) => () =>
    action.run(async () => {
      setUnsure(false);
      setControl(await send("POST", `${at}/charge/${deed}`));
      setAsked(asked + 1);
    });
  const told = isUnderWay(control)
    ? html`<p role="status">${detail}</p>`
    : html`<${Notice} kind="warning" role="alert"><p>${detail}</p><//>`;
  const sure = html`
    <${Button} kind="danger" onClick=${ask("stop")}>Yes, end the charge<//>
    <${Button} onClick=${() => setUnsure(false)}>Go on charging<//>
  `;
  return html`
    <div class="stack actions" aria-busy=${action.busy}>
      ${detail && told}
      ${
        may_start &&
        html`
          <${Button} kind="primary large" onClick=${ask("start")}>Start charging<//>
          <small>Plug in first. No card is needed.</small>
        `
      }
      ${may_stop && (unsure ? sure : html`<${Button} onClick=${() => setUnsure(true)}>Stop charging<//>`)}
      <${Failure} problem=${action.problem} />
    </div>
  `;
}
