// One station's day, and the dialogs that act on it.
import { useEffect, useState } from "preact/hooks";
import { BookingDrawer } from "./booking/drawer.js";
import { NewBooking } from "./booking/new.js";
import { Board } from "./day/board.js";
import { Figures } from "./day/figures.js";
import { NextArrivals, NotServed } from "./day/lists.js";
import { useDay } from "./day/live.js";
import { Notices } from "./day/notices.js";
import { Toolbar } from "./day/toolbar.js";
import { Message } from "./frame.js";
import { Import } from "./import/dialog.js";
import { Button } from "./lib/controls.js";
import { useListener } from "./lib/hooks.js";
import { html } from "./lib/html.js";
import { say } from "./lib/toast.js";
import { Compare } from "./tasks/compare.js";
import { Download } from "./tasks/download.js";
import { Outages } from "./tasks/outages.js";
import { Replan } from "./tasks/replan.js";

const TASKS = { NewBooking, Import, Outages, Replan, Compare, Download };

export function Dashboard({ station, may, place, go }) {
  const { day, problem, loading, refresh } = useDay(station.id, place.date ?? "today");
  const [task, setTask] = useState(null);

  const carriesFile = (event) => event.dataTransfer.types.includes("Files");
  useListener(window, "dragover", (event) => carriesFile(event) && event.preventDefault());
  useListener(window, "drop", (event) => {
    if (!carriesFile(event)) return;
    event.preventDefault();
    const [dropped] = event.dataTransfer.files;
    if (may.operate) setTask({ name: "Import", key: event.timeStamp, dropped });
  });

  const alerts = day?.bookings.filter((booking) => booking.alert).length;
  useEffect(() => {
    document.title = `${alerts ? `(${alerts}) ` : ""}${station.id} · Chargeslot`;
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
    selected: place.booking,
    select: (booking) => go({ booking: booking?.id }),
    start: (name, details) => setTask({ name, ...details }),
    close: () => setTask(null),
    changed(news, more) {
      if (news) say(news, more);
      refresh();
    },
  };
  return html`
    <div class="day" aria-busy=${loading}>
      <${Toolbar} desk=${desk} offline=${Boolean(problem)} />
      <${Notices} desk=${desk} problem=${problem} />
      <${Figures} day=${day} />
      <${Board} desk=${desk} />
      <div class="columns"><${NotServed} desk=${desk} /><${NextArrivals} desk=${desk} /></div>
    </div>
    ${place.booking && html`<${BookingDrawer} key=${place.booking} desk=${desk} />`}
    ${task && html`<${TASKS[task.name]} desk=${desk} ...${task} />`}
  `;
}
