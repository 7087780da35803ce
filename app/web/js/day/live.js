// Keeps a day up to date: reads it, waits on the feed, and reads it again.
import { useState } from "preact/hooks";
import { call, path } from "../lib/api.js";
import { sleep, useListener, useTask } from "../lib/hooks.js";
import { learnNames } from "../lib/messages.js";
import { hasForecasts } from "./waits.js";

// A forecast that shifts, like any change that moves no hold, makes no event. So the wait is also
// how stale the page can get.
const WAIT_SECONDS = { quiet: 15, forecasts: 5, planning: 2 };
const RETRY_MS = 3000;
const LEAST_PAUSE_MS = 300;

export function useDay(stationId, date) {
  const [state, setState] = useState({});
  const [round, setRound] = useState(0);
  const refresh = () => setRound((n) => n + 1);
  useListener(document, "visibilitychange", refresh);

  async function readAndWait(signal) {
    const began = performance.now();
    const day = await call("GET", path`stations/${stationId}/days/${date}`, { signal });
    learnNames(day.bookings);
    setState({ day, date });
    // However busy the station, this page takes only a small share of the service's time.
    await sleep(Math.max(LEAST_PAUSE_MS, 4 * (performance.now() - began)));
    const wait = WAIT_SECONDS[day.planning ? "planning" : hasForecasts(day) ? "forecasts" : "quiet"];
    // A browser has only a few connections to a host, so hidden tabs hold none open.
    if (document.hidden) return sleep(2000 * WAIT_SECONDS.quiet);
    const query = { station_id: stationId, after: day.last_event, limit: 1, wait };
    await call("GET", "events/all", { query, signal });
  }

  useTask(
    async (signal) => {
      while (!signal.aborted) {
        await readAndWait(signal).catch((problem) => {
          signal.throwIfAborted();
          setState((last) => ({ ...last, problem }));
          return sleep(RETRY_MS);
        });
      }
    },
    [stationId, date, round],
  );
  return { ...state, loading: state.date !== date, refresh };
}
