// A station's pages, and the links between them.
import { Day } from "./day/page.js";
import { Earnings } from "./earnings/page.js";
import { addressOf } from "./lib/hooks.js";
import { html } from "./lib/html.js";
import { Icon } from "./lib/icons.js";
import { Settings } from "./settings/page.js";
import { WhatIf } from "./study/page.js";
import { Yard } from "./yard/page.js";

const PAGES = [
  { name: "day", title: "Day", view: Day },
  { name: "yard", title: "Yard", view: Yard },
  { name: "earnings", title: "Earnings", view: Earnings },
  { name: "study", title: "What if", icon: "compare", view: WhatIf },
  { name: "settings", title: "Settings", view: Settings },
];

/** An attendant has the yard, which comes first, and the day. */
const pagesFor = (may) => (may.seeCosts ? PAGES : [PAGES[1], PAGES[0]]);

export const pageAt = (place, may) =>
  pagesFor(may).find(({ name }) => name === place.page) ?? pagesFor(may)[0];

export function Links({ place, go, may }) {
  const link = (page) => {
    // Of the place, only the station is carried to another page.
    const target = { station: place.station, page: page === pagesFor(may)[0] ? null : page.name };
    function follow(event) {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      go({ ...Object.fromEntries(Object.keys(place).map((name) => [name, null])), ...target });
      scrollTo(0, 0);
    }
    const current = !place.setup && page === pageAt(place, may);
    return html`
      <a href=${addressOf(target)} aria-current=${current ? "page" : undefined} onClick=${follow}>
        <${Icon} name=${page.icon ?? page.name} />${page.title}
      </a>
    `;
  };
  return html`<nav class="pages" aria-label="Pages">${pagesFor(may).map(link)}</nav>`;
}
