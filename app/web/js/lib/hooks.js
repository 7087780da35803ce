// The ways in which components wait for the service.
import { useEffect, useState } from "preact/hooks";

export const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));

/** Runs `work(signal)` whenever `inputs` change, and aborts the run before. */
export function useTask(work, inputs) {
  useEffect(() => {
    const control = new AbortController();
    work(control.signal).catch((error) => control.signal.aborted || reportError(error));
    return () => control.abort();
  }, inputs);
}

/** What `read(signal)` gives. The last answer stays, marked `stale`, until the next is in. */
export function useAnswer(read, inputs, delay = 0) {
  const [answer, setAnswer] = useState({ inputs: null });
  useTask(async (signal) => {
    await sleep(delay);
    signal.throwIfAborted();
    const outcome = await read(signal).then(
      (value) => ({ value }),
      (problem) => ({ problem }),
    );
    if (!signal.aborted) setAnswer({ ...outcome, inputs });
  }, inputs);
  return { ...answer, stale: !answer.inputs?.every((each, index) => each === inputs[index]) };
}

/** For what a user sets off: `run(work)`, whether it is under way, and how it failed. */
export function useAction() {
  const [state, setState] = useState({ busy: false });
  async function run(work) {
    if (state.busy) return;
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false });
    } catch (problem) {
      setState({ busy: false, problem });
    }
  }
  return { ...state, run };
}

export function useListener(target, type, listener, inputs = []) {
  useEffect(() => {
    target.addEventListener(type, listener);
    return () => target.removeEventListener(type, listener);
  }, inputs);
}

/** The address of a place. What is empty is left out. */
export const addressOf = (place) =>
  `?${new URLSearchParams(Object.entries(place).filter(([, value]) => value))}`;

/** The station, page, date and booking in view, kept in the address, so that it can be shared. */
export function usePlace() {
  const read = () => Object.fromEntries(new URLSearchParams(location.search));
  const [place, setPlace] = useState(read);
  useListener(window, "popstate", () => setPlace(read()));
  function go(changes) {
    history.pushState(null, "", addressOf({ ...read(), ...changes }));
    setPlace(read());
  }
  return [place, go];
}
