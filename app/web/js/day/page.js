// One day at a station, on a timeline.
import { Desk } from "../desk.js";
import { html } from "../lib/html.js";
import { Affected } from "./affected.js";
import { Board } from "./board.js";
import { Figures } from "./figures.js";
import { NextArrivals, TurnedAway } from "./lists.js";
import { FirstSteps, Notices } from "./notices.js";
import { Toolbar } from "./toolbar.js";

const View = ({ desk }) => html`
  <${Toolbar} desk=${desk} />
  <${Notices} desk=${desk} />
  <${Affected} desk=${desk} />
  ${!desk.day.bookings.length && html`<${FirstSteps} desk=${desk} />`}
  <${Figures} desk=${desk} />
  <${Board} desk=${desk} />
  <div class="columns"><${TurnedAway} desk=${desk} /><${NextArrivals} desk=${desk} /></div>
`;

export const Day = (page) => html`<${Desk} ...${page} date=${page.place.date} view=${View} />`;
