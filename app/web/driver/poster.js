// A sheet to print and hang up at the gate.
import { render } from "preact";
import { Button } from "../js/lib/controls.js";
import { html } from "../js/lib/html.js";
import { Absent } from "./parts.js";
import { useOffer } from "./times.js";

const ONLY_HERE = /^(localhost|127\..*|\[::1\])$/;

function Poster() {
  const live = useOffer(".");
  const offer = live.value;
  if (!offer) return html`<${Absent} live=${live} />`;
  return html`
    <div class="stack poster">
      <p>${offer.depot.name}</p>
      <h1>Charge your car here</h1>
      <p>Scan to see the free times and book. You need no app and no account.</p>
      <img src="qr.svg" alt="A QR code for the address below" />
      <p><b>${offer.address}</b></p>
      <div class="stack not-printed">
        ${ONLY_HERE.test(new URL(offer.address).hostname) &&
        html`
          <p class="quote warning">
            A phone cannot reach this address. Open this sheet at the depot's public address before
            you print it.
          </p>
        `}
        <${Button} kind="primary" onClick=${() => print()}>Print<//>
      </div>
    </div>
  `;
}

render(html`<${Poster} />`, document.getElementById("app"));
