// @ts-check
// What the depot would gain with other bays, hours or terms.
import { useState } from "preact/hooks";
import { call, isUnfinished, path } from "../lib/api.js";
import { Button, Failure, Notice } from "../lib/controls.js";
import { sleep, useAction, useTask } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { number } from "../lib/words.js";
import { same } from "../settings/draft.js";
import { Apply } from "./apply.js";
import { Question } from "./question.js";
import { Result } from "./result.js";

const LOOK_SECONDS = 1;

/**
 * The latest study of a station, and the station as it then was. It takes minutes, so it outlasts
 * a look at another page, and a reload.
 * @param {string} stationId
 */
function useStudy(stationId) {
  const name = `chargeslot.study.${stationId}`;
  const [asked, setAsked] = useState(() => JSON.parse(sessionStorage.getItem(name) ?? "null"));
  const [seen, setSeen] = useState(/** @type {any} */ ({}));
  /** @param {AbortSignal} signal */
  async function follow(signal) {
    for (let wait = 0, going = Boolean(asked); going; wait = LOOK_SECONDS) {
      try {
        const job = await call("GET", path`jobs/${asked.id}`, { query: { wait }, signal });
        setSeen({ job });
        going = isUnfinished(job);
      } catch (/** @type {any} */ problem) {
        signal.throwIfAborted();
        // An old job is deleted, and another key's is not shown.
        going = problem.status === 0 || problem.status >= 500;
        setSeen(going ? { problem } : {});
        await sleep(2000);
      }
    }
  }
  useTask(follow, [asked]);
  /** @param {object} question */
  async function start(question) {
    const station = await call("GET", path`stations/${stationId}`);
    const { job } = await call("POST", "studies", { json: { station_id: stationId, ...question } });
    sessionStorage.setItem(name, JSON.stringify({ id: job.id, station }));
    setSeen({ job });
    setAsked({ id: job.id, station });
  }
  return { ...seen, studied: asked?.station, start };
}

/** @param {{job: any}} props */
function Running({ job }) {
  const action = useAction();
  const { done, total } = job.progress ?? {};
  const words = total ? `${number(done)} of ${number(total)} days lived` : "Starting…";
  return html`
    <div class="card panel">
      <div class="row">
        <span>${job.status === "queued" ? "Waiting for its turn…" : words}</span>
        <progress class="spacer" aria-label="The study" max=${total ?? 1} value=${done ?? 0} />
        <${Button} onClick=${() => action.run(() => call("DELETE", path`jobs/${job.id}`))}>Cancel<//>
      </div>
      <p class="muted">It goes on if you look at another page.</p>
      <${Failure} problem=${action.problem} />
    </div>
  `;
}

/** @param {{station: any, may: {operate: boolean}, stationChanged: () => void}} props */
export function WhatIf({ station, may, stationChanged }) {
  const { job, problem, studied, start } = useStudy(station.id);
  const [chosen, choose] = useState(/** @type {any} */ (null));
  const running = Boolean(job && isUnfinished(job));
  const failure = job?.status === "failed" && { message: `The study failed. ${job.error}` };
  const outdated = "The station has changed since this study. Run it again to start from the present.";
  return html`
    <div class="day study">
      <div class="toolbar">
        <div>
          <h1>What if</h1>
          <p class="muted">Lives some weeks at this depot with made-up drivers. Nothing changes until you apply it.</p>
        </div>
      </div>
      ${
        may.operate
          ? html`<${Question} station=${station} running=${running} onAsk=${start} />`
          : html`<${Notice}><p>Only an operator's key can run a study.</p><//>`
      }
      ${running && html`<${Running} job=${job} />`}
      ${job?.status === "cancelled" && html`<${Notice} role="status">Cancelled. Nothing changed.<//>`}
      <${Failure} problem=${problem ?? failure} />
      ${job?.result && !same(studied, station) && html`<${Notice}><p>${outdated}</p><//>`}
      ${job?.result && html`<${Result} key=${job.id} result=${job.result} onApply=${may.operate && choose} />`}
    </div>
    ${chosen && html`<${Apply} variant=${chosen} studied=${studied} onSaved=${stationChanged} onClose=${() => choose(null)} />`}
  `;
}
