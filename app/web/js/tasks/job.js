// Starts a job, follows it to its end, and offers to cancel it.
import { useState } from "preact/hooks";
import { call, isUnfinished, path } from "../lib/api.js";
import { Button, Failure, Notice } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";

const LOOK_SECONDS = 0.5;

/** A job is followed even after its dialog closes, so that its end can be announced. */
export function useJob(onEnd = () => {}) {
  const [job, setJob] = useState(null);
  const action = useAction();
  async function follow(route, json) {
    setJob(null);
    let { job: latest } = await call("POST", route, { json });
    while (isUnfinished(latest)) {
      setJob(latest);
      latest = await call("GET", path`jobs/${latest.id}`, { query: { wait: LOOK_SECONDS } });
    }
    setJob(latest);
    onEnd(latest);
  }
  return { job, action, follow };
}

export function JobState({ job, action, doing }) {
  const cancelling = useAction();
  const cancel = () => cancelling.run(() => call("DELETE", path`jobs/${job.id}`));
  const failure = job?.status === "failed" && { message: `That failed. ${job.error}` };
  return html`
    ${action.busy &&
    html`
      <div class="row">
        <span role="status">${job?.status === "running" ? doing : "Waiting for its turn…"}</span>
        <progress class="spacer" aria-label=${doing} />
        <${Button} disabled=${!job} onClick=${cancel}>Cancel<//>
      </div>
    `}
    ${job?.status === "cancelled" && html`<${Notice} role="status">Cancelled. Nothing changed.<//>`}
    <${Failure} problem=${action.problem ?? cancelling.problem ?? failure} />
  `;
}
