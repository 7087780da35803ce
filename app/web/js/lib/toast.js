// A few words at the foot of the page on what has just been done.
import { useEffect, useState } from "preact/hooks";
import { Button } from "./controls.js";
import { useListener } from "./hooks.js";
import { html } from "./html.js";
import { inPageWords } from "./messages.js";

const SHOWN_MS = { plain: 6000, undoable: 20_000 };

/** With `warnings` the words stay until they are dismissed. `undo` is offered as a button. */
export function say(text, { warnings = [], undo } = {}) {
  const detail = { text, warnings: [...new Set(warnings)].map(inPageWords), undo };
  dispatchEvent(new CustomEvent("news", { detail }));
}

const dismiss = () => dispatchEvent(new CustomEvent("news"));

export function Toast() {
  const [news, setNews] = useState(null);
  useListener(window, "news", ({ detail }) => setNews(detail));
  useEffect(() => {
    if (!news || news.warnings.length) return;
    const timer = setTimeout(() => setNews(null), SHOWN_MS[news.undo ? "undoable" : "plain"]);
    return () => clearTimeout(timer);
  }, [news]);
  function undo() {
    dismiss();
    news.undo().catch((problem) => say("That was not undone.", { warnings: [problem.message] }));
  }
  return html`
    <div class="toast" role="status">
      ${news &&
      html`
        <div>
          <div>${[news.text, ...news.warnings].map((text) => html`<p>${text}</p>`)}</div>
          ${news.undo && html`<${Button} onClick=${undo}>Undo<//>`}
          ${news.warnings.length > 0 && html`<${Button} onClick=${dismiss}>Got it<//>`}
        </div>
      `}
    </div>
  `;
}
