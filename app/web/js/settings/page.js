// Everything about a station that an operator can set, in sections that are saved one by one.
import { useEffect, useState } from "preact/hooks";
import { Audit } from "../audit/edits.js";
import { Customers } from "../customers/section.js";
import { Import } from "../import/dialog.js";
import { call, path } from "../lib/api.js";
import { addressOf, useListener } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { say } from "../lib/toast.js";
import { Buses } from "./buses.js";
import { Connections } from "./connections.js";
import { NO_DAY } from "./consequences.js";
import { Depot } from "./depot.js";
import { isEdited } from "./draft.js";
import { StationEditor } from "./editor.js";
import { Feed } from "./feed.js";
import { Keys } from "./keys.js";
import { Messages } from "./messages.js";
import { Policy } from "./policy.js";
import { Prices } from "./prices.js";
import { SiteRules } from "./site.js";

const editing = (view) => ({ desk }) => html`<${StationEditor} desk=${desk} view=${view} />`;

const SECTIONS = [
  { name: "depot", title: "Chargers", view: editing(Depot) },
  { name: "site", title: "Hours and limits", view: editing(SiteRules) },
  { name: "buses", title: "Buses", view: Buses },
  { name: "prices", title: "Prices", view: editing(Prices) },
  { name: "market", title: "Market prices", view: editing(Feed) },
  { name: "customers", title: "Customers", view: Customers },
  { name: "booking", title: "Booking", view: editing(Policy) },
  { name: "connections", title: "Connections", view: editing(Connections) },
  { name: "messages", title: "Messages", view: Messages },
  { name: "keys", title: "Keys", view: Keys, operatorsOnly: true },
  { name: "audit", title: "Who changed what", view: Audit },
];

export function Settings({ account, may, station: listed, place, go, stationChanged, enter }) {
  const sections = SECTIONS.filter(({ operatorsOnly }) => may.operate || !operatorsOnly);
  const section = sections.find(({ name }) => name === place.section) ?? sections[0];
  const [station, setStation] = useState(listed);
  const [task, setTask] = useState(null);
  const [imports, setImports] = useState(0);
  useEffect(() => setStation(listed), [listed]);
  useEffect(stationChanged, []);

  const carriesFile = (event) => event.dataTransfer.types.includes("Files");
  useListener(window, "dragover", (event) => carriesFile(event) && event.preventDefault());
  useListener(window, "drop", (event) => {
    if (!carriesFile(event)) return;
    event.preventDefault();
    const [dropped] = event.dataTransfer.files;
    if (may.operate) setTask((open) => ({ table: open?.table, key: event.timeStamp, dropped }));
  });

  const draftName = ({ name }) => [account.me.client, may.operate, station.id, name].join("/");
  const desk = {
    ...{ account, may, station, go, stationChanged, enter, imports },
    day: NO_DAY,
    draftName: draftName(section),
    async reread() {
      setStation(await call("GET", path`stations/${station.id}`));
      stationChanged();
    },
    importing: (table) => setTask({ table }),
    close: () => setTask(null),
    changed(news, more) {
      say(news, more);
      setImports(imports + 1);
      stationChanged();
    },
  };
  function link(each) {
    function follow(event) {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      go({ section: each.name });
    }
    const isOpen = each === section;
    return html`
      <a href=${addressOf({ ...place, section: each.name })} aria-current=${isOpen ? "true" : undefined} onClick=${follow}>
        ${each.title}${!isOpen && isEdited(draftName(each)) && html` <span class="badge warning">not saved</span>`}
      </a>
    `;
  }
  return html`
    <div class="settings">
      <nav aria-label="Settings"><h1>Settings</h1>${sections.map(link)}</nav>
      <div class="stack"><${section.view} key=${section.name} desk=${desk} /></div>
    </div>
    ${task && html`<${Import} desk=${desk} ...${task} />`}
  `;
}
