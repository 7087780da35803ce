// Asks before something that cannot be undone.
import { Button, Failure } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";

export function Confirm({ title, text, yes, no = "Go back", work, onClose }) {
  const action = useAction();
  const go = () => action.run(async () => (await work(), onClose()));
  return html`
    <${Dialog} title=${title} onClose=${onClose}>
      <p>${text}</p>
      <${Failure} problem=${action.problem} />
      <div class="row">
        <${Button} onClick=${onClose}>${no}<//>
        <${Button} kind="danger" aria-busy=${action.busy} onClick=${go}>${yes}<//>
      </div>
    <//>
  `;
}
