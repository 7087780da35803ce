// @ts-check
// A phone's network drops requests and leaves others hanging, so each has a time-out and a retry.
import { useState } from "preact/hooks";
import { call, Problem } from "../js/lib/api.js";
import { sleep, useListener, useTask } from "../js/lib/hooks.js";

const PATIENCE = 12_000;
const BEFORE_A_RETRY = 3_000;

/**
 * As `call`, but what takes too long fails like what finds no connection.
 * @param {string} method @param {string} route @param {{json?: object, signal?: AbortSignal}} [options]
 */
export async function ask(method, route, { json, signal } = {}) {
  const control = new AbortController();
  const abort = () => control.abort();
  const timer = setTimeout(abort, PATIENCE);
  signal?.addEventListener("abort", abort);
  try {
    return await call(method, route, /** @type {{}} */ ({ json, signal: control.signal }));
  } catch (error) {
    if (signal?.aborted || (error instanceof Problem && /** @type {any} */ (error).status)) throw error;
    throw new Problem(0, { detail: "The depot does not answer. Check your connection, and try again." });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}

/** @param {import("./types.js").Problem} problem */
export const mayPass = ({ status, body }) =>
  status === 0 || (status ?? 0) >= 500 || (status === 429 && body?.retry_after <= 60);

/** All that a driver sends is safe to send twice. @param {string} route @param {object} [json] */
export const send = (route, json) =>
  ask("POST", route, { json }).catch(async (problem) => {
    if (!mayPass(problem)) throw problem;
    await sleep(problem.status ? BEFORE_A_RETRY : 0);
    return ask("POST", route, { json });
  });

/**
 * What `read` gives. It is read again after `every` milliseconds, soon after a failure, and when the
 * phone wakes. The last value stays meanwhile, and is `stale` if it was for other `inputs`.
 * @template T
 * @param {(signal: AbortSignal) => Promise<T>} read
 * @param {unknown[]} inputs
 * @param {{every?: (value: T) => number, delay?: number}} [options]
 * @returns {{value?: T, problem?: import("./types.js").Problem, stale: boolean, again(value?: T): void}}
 */
export function useLive(read, inputs, { every, delay = 0 } = {}) {
  const [state, setState] = useState({});
  const [round, setRound] = useState(0);
  const question = JSON.stringify(inputs);
  const note = (/** @type {object} */ news) => setState((/** @type {object} */ old) => ({ ...old, ...news }));
  function again(/** @type {T | undefined} */ value = undefined) {
    if (value) note({ value, problem: null });
    setRound((/** @type {number} */ count) => count + 1);
  }
  useListener(document, "visibilitychange", () => document.hidden || again());
  useListener(window, "online", () => again());
  useTask(
    async (/** @type {AbortSignal} */ signal) => {
      /** @type {number | undefined} */
      let pause = delay;
      while (pause !== undefined) {
        if (pause) await sleep(pause);
        signal.throwIfAborted();
        try {
          const value = await read(signal);
          signal.throwIfAborted();
          setState({ value, question });
          pause = every?.(value);
        } catch (/** @type {any} */ problem) {
          signal.throwIfAborted();
          note(mayPass(problem) ? { problem } : { problem, value: undefined });
          const asked = (problem.body?.retry_after ?? 0) * 1000;
          pause = mayPass(problem) ? Math.max(asked, BEFORE_A_RETRY) : undefined;
        }
      }
    },
    [question, round],
  );
  return { value: state.value, problem: state.problem, stale: state.question !== question, again };
}
