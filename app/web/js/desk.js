// What the day and the yard share: a station's day, kept fresh, and the dialogs that act on it.
import { useEffect, useState } from "preact/hooks";
import { Correction, MoveCar } from "./booking/correct.js";
import { BookingDrawer } from "./booking/drawer.js";
import { BookingForm } from "./booking/form.js";
import { AskFirst, Directions } from "./booking/reports.js";
import { useDay } from "./day/live.js";
import { Message } from "./frame.js";
import { Import } from "./import/dialog.js";
import { Button } from "./lib/controls.js";
import { useListener } from "./lib/hooks.js";
import { html } from "./lib/html.js";
import { say } from "./lib/toast.js";
import { alertOf } from "./lib/words.js";
import { Compare } from "./tasks/compare.js";
import { Download } from "./tasks/download.js";
import { Outages } from "./tasks/outages.js";
import { Replan } from "./tasks/replan.js";
import { WalkIn } from "./yard/walk-in.js";

/** Those that need no booking can be opened from the address. */
const LINKED = { NewBooking: BookingForm, Import, Outages };
const TASKS = {
  ...LINKED,
  ...{ Replan, Compare, Download, WalkIn },
  ...{ EditBooking: BookingForm, AskFirst, Directions, Correction, MoveCar },
};

export function Desk({ station, may, place, go, date, view, stationChanged }) {
  const { day, problem, loading, refresh } = useDay(station.id, date || "today");
  const isLinked = may.runYard && Object.hasOwn(LINKED, place.task);
  const [task, setTask] = useState(isLinked ? { name: place.task } : null);

  const carriesFile = (event) => event.dataTransfer.types.includes("Files");
  useListener(window, "dragover", (event) => carriesFile(event) && event.preventDefault());
  useListener(window, "drop", (event) => {
    if (!carriesFile(event)) return;
    event.preventDefault();
    const [dropped] = event.dataTransfer.files;
    if (may.operate) setTask({ name: "Import", key: event.timeStamp, dropped });
  });

  const alerts = day && day.alerts.length + day.bookings.filter(alertOf).length;
  useEffect(() => {
    const title = `${station.id} · Chargeslot`;
    document.title = `${alerts ? `(${alerts}) ` : ""}${title}`;
    return () => (document.title = title);
  }, [alerts]);

  if (problem && loading) {
    return html`
      <${Message} title="This day cannot be shown" text=${problem.message}>
        <${Button} kind="primary" onClick=${() => (go({ date: null }), refresh())}>Show today<//>
      <//>
    `;
  }
  if (!day) return html`<${Message} title="Loading the day…" />`;

  /** What every part of the page is handed. */
  const desk = {
    station,
    day,
    may,
    go,
    stationChanged,
    problem,
    shared: station.policy.method === "shared",
    selected: place.booking,
    select: (booking) => go({ booking: booking?.id }),
    start: (name, details) => setTask({ name, key: name, ...details }),
    close() {
      setTask(null);
      if (place.task) go({ task: null });
    },
    changed(news, more) {
      if (news) say(news, more);
      refresh();
    },
  };
  return html`
    <div class="day" aria-busy=${loading}><${view} desk=${desk} /></div>
    ${place.booking && html`<${BookingDrawer} key=${place.booking} desk=${desk} />`}
    ${task && html`<${TASKS[task.name]} desk=${desk} ...${task} />`}
  `;
}
