// Asks for an API key.
import { Message } from "./frame.js";
import { Button, Field, Notice, valuesOf } from "./lib/controls.js";
import { html } from "./lib/html.js";

export function SignIn({ refused, onKey }) {
  function submit(event) {
    event.preventDefault();
    onKey(valuesOf(event.currentTarget).key);
  }
  return html`
    <${Message} title="Sign in" text="This service needs a key. It is kept until this tab closes.">
      <form class="stack" onSubmit=${submit}>
        ${refused &&
        html`<${Notice} kind="bad" role="alert">That key is unknown or revoked. Try another.<//>`}
        <${Field} label="API key" name="key" type="password" required autofocus
          pattern="\\s*[!-~]+\\s*" title="A key has no spaces or accents." />
        <${Button} kind="primary" type="submit">Sign in<//>
        <p class="muted">
          No key? On the server, run <code>chargeslot keys create --role operator --name NAME</code>
        </p>
      </form>
    <//>
  `;
}
