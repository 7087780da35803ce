// @ts-check
// Whether mail and texts reach drivers, and a test of each.
import { useState } from "preact/hooks";
import { ContactFields } from "../booking/contact.js";
import { call, path } from "../lib/api.js";
import { Button, Failure, Notice, submitting } from "../lib/controls.js";
import { sleep, useAction, useTask } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { say } from "../lib/toast.js";
import { Part } from "./inputs.js";

const CHANNELS = {
  email: ["Mail", "CHARGESLOT_SMTP_URL, CHARGESLOT_MAIL_FROM"],
  phone: ["Texts", "CHARGESLOT_TEXT_URL, CHARGESLOT_TEXT_COUNTRIES"],
};
const STATES = {
  off: ["Not set up", ""],
  untried: ["Not tried yet", "confirmed"],
  working: ["Working", "good"],
  failing: ["Failing", "bad"],
};
/** @type {Record<string, string>} */
const OUTCOMES = {
  sent: "sent",
  stale: "dropped as out of date",
  stopped: "stopped by the recipient",
  limited: "held back by a limit",
  refused: "refused by the server",
};

/** @param {Api["ChannelState"]} state */
function Channel({ channel, status, error, waiting, last_day }) {
  const [name, settings] = CHANNELS[channel];
  const counts = Object.entries(last_day).map(([key, count]) => `${count} ${OUTCOMES[key]}`);
  const text =
    status === "off"
      ? `Start the service with ${settings} and CHARGESLOT_PUBLIC_URL.`
      : `In 24 hours: ${counts.join(", ") || "none"}.${waiting ? ` ${waiting} waiting.` : ""}`;
  return html`
    <div class="stack" role="group" aria-label=${name}>
      <div class="row"><b>${name}</b><span class="badge ${STATES[status][1]}">${STATES[status][0]}</span></div>
      <p class="muted">${text}</p>
      ${error && html`<${Notice} kind="warning"><p>${error}</p><//>`}
    </div>
  `;
}

/** @param {{desk: Desk}} props */
export function Messages({ desk }) {
  const at = path`stations/${desk.station.id}/messages`;
  /** @type {[Api["ChannelState"][], (items: Api["ChannelState"][]) => void]} */
  const [items, setItems] = useState([]);
  const [problem, setProblem] = useState(null);
  const action = useAction();
  useTask(
    async (/** @type {AbortSignal} */ signal) => {
      while (!signal.aborted) {
        const reply = await call("GET", at, { signal }).catch(setProblem);
        if (reply) {
          setItems(reply.items);
          setProblem(null);
        }
        await sleep(2000);
      }
    },
    [at],
  );
  async function test(/** @type {Api["Contact"]} */ json) {
    setItems((await call("POST", `${at}/test`, { json })).items);
    say("The test is on its way.");
  }
  const channels = items.filter(({ status }) => status !== "off").map(({ channel }) => channel);
  return html`
    <${Part} title="Messages to drivers" text="A driver who gives a contact is told of the call, and of any change.">
      ${items.map(Channel)}
      <${Failure} problem=${problem} />
    <//>
    ${
      desk.may.operate &&
      channels.length > 0 &&
      html`
        <${Part} title="Send a test">
          <form class="stack" onSubmit=${submitting(action, test)}>
            <div class="fields"><${ContactFields} channels=${channels} /></div>
            <${Failure} problem=${action.problem} />
            <div><${Button} kind="primary" type="submit" aria-busy=${action.busy}>Send the test<//></div>
          </form>
        <//>
      `
    }
  `;
}
