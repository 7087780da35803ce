// Line icons on a grid of 16. Each stands beside words or has a label, so readers skip it.
import { html } from "./html.js";

const PATHS = {
  add: "M8 3v10M3 8h10",
  alert: "M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.01",
  arrived: "M8 14s4.5-4 4.5-7.5a4.5 4.5 0 0 0-9 0C3.5 10 8 14 8 14zM8 6.5v.01",
  back: "M10 3 5 8l5 5",
  cancelled: "M4 4l8 8M12 4l-8 8",
  charging: "M9 1.5 3.5 9H8l-1 5.5L12.5 7H8z",
  compare: "M2.5 4h7M2.5 8h11M2.5 12h4",
  completed: "M3 8.5 6.5 12 13 4.5",
  day: "M2.5 3.5h11v10h-11zM2.5 6.5h11M5.5 2v3M10.5 2v3",
  download: "M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10",
  earnings: "M2 13.5h12M4 11V8M8 11V3M12 11V6",
  forward: "M6 3l5 5-5 5",
  outage: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM3.8 3.8l8.4 8.4",
  plan: "M13.5 8a5.5 5.5 0 1 1-1.8-4.1L13.5 5.5M13.5 2v3.5H10",
  settings: "M2 4.5h7M12 4.5h2M2 11.5h2M7 11.5h7M10.5 3a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3zM5.5 10a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3z",
  theme: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zv12M10 2.5v11M12 3.7v8.6",
  upload: "M8 10.5v-8M4.5 5.5 8 2l3.5 3.5M3 13.5h10",
  yard: "M2 11.5v-3l1.5-5h9l1.5 5v3zM2 8h12M4 11.5v2M12 11.5v2M4.5 9.8h.01M11.5 9.8h.01",
};

export const Icon = ({ name }) =>
  PATHS[name] &&
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;
