// How the station takes bookings, and what it promises.
import { path } from "../lib/api.js";
import { Advanced } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { METHODS } from "../lib/words.js";
import { Amount, Part, Text, Tick } from "./inputs.js";
import { LearntStays } from "./stays.js";

/** For a new station: people come about 25 minutes off the time that they name. */
export const FIRST_POLICY = { method: "shared", no_show_minutes: 60, arrival_std_minutes: 25, stays: "learnt" };

const NAMED = Object.fromEntries(Object.entries(METHODS).map(([name, text]) => [name, `${name}: ${text}`]));
const SPREADS = { normal: "As often early as late", lognormal: "With a long tail of late ones", history: "Learned from past arrivals" };
const BILLING = { metered: "The energy that is drawn", nameplate: "Full power over whole steps" };

const STAYS = { learnt: "As long as cars really stay", exact: "Only until its energy is in" };

/** Also on the first visit's form. */
export const Stays = ({ form }) => html`
  <${Text} form=${form} at="policy.stays" label="A car stays on its charger" options=${STAYS}
    hint="Most stay well past their charge. How long is learnt from the cars that come" />
`;

function Ways({ form }) {
  const isShared = form.get("policy.method") === "shared";
  function share() {
    form.set("policy.method", "shared");
    form.set("policy.no_show_minutes", form.get("policy.no_show_minutes") ?? FIRST_POLICY.no_show_minutes);
  }
  const { method } = form.base.policy;
  const hold = () => form.set("policy.method", method === "shared" ? "adaptive" : method);
  const way = { type: "radio", name: "way", disabled: form.locked };
  return html`
    <div class="stack" role="radiogroup" aria-label="How chargers are given out">
      <${Tick} ...${way} checked=${isShared} onChange=${share} label="Share the chargers"
        hint="A driver is told the charger at check-in. More cars fit, and every car must check in." />
      <${Tick} ...${way} checked=${!isShared} onChange=${hold} label="Hold a charger for each car"
        hint="A driver is told the charger ahead. It stands idle while the car may still come." />
    </div>
  `;
}

function PublicPage({ form, station }) {
  const address = new URL(path`book/${station.id}`, document.baseURI).href;
  const isOn = form.get("policy.public_booking");
  return html`
    <${Part} title="A booking page for drivers" text="For a depot with no app. Drivers need no account.">
      <${Tick} label="Let anyone book on this page" checked=${isOn} disabled=${form.locked}
        onChange=${({ target }) => form.set("policy.public_booking", target.checked)} />
      ${isOn && station.policy.public_booking &&
      html`
        <div class="poster">
          <img src=${path`book/${station.id}/qr.svg`} alt="QR code of the booking page" />
          <div class="stack">
            <a href=${address} target="_blank">${address}</a>
            <div><a class="button" href="${address}/poster" target="_blank">Open the poster to print</a></div>
          </div>
        </div>
      `}
    <//>
  `;
}

export function Policy({ form, desk }) {
  const amount = (name, label, more) =>
    html`<${Amount} form=${form} at="policy.${name}" label=${label} required ...${more} />`;
  const choice = (name, label, options) =>
    html`<${Text} form=${form} at="policy.${name}" label=${label} options=${options} />`;
  const risk = { scale: 100, min: 0.0001, max: 50 };
  const isShared = form.get("policy.method") === "shared";
  return html`
    <${PublicPage} form=${form} station=${desk.station} />
    <${Part} title="How chargers are given out"><${Ways} form=${form} /><//>
    <${Part} title="Stays and buses" text="A car is not called to a charger if it is too likely to be there still when the next bus comes.">
      <div class="fields pairs">
        <${Stays} form=${form} />
        ${amount("bus_risk", "Chance that a bus finds a car (%)", { ...risk, hint: "If stays are learnt, or buses are not on time" })}
        ${amount("bus_std_minutes", "Buses are early or late by (minutes)", { hint: "Until 30 of them are on record" })}
        ${amount("call_minutes", "Keep a charger for a called car (minutes)", { min: 1, hint: "Then it goes to the end of the queue" })}
      </div>
      <${LearntStays} desk=${desk} />
    <//>
    <${Part} title="The promise to drivers" text="A booking may ask for another wait, and state its own battery and punctuality.">
      <div class="fields pairs">
        ${amount("max_wait_minutes", "Longest wait (minutes)", { hint: "From arriving to charging" })}
        ${amount("wait_risk", "Chance of a longer wait (%)", { ...risk, hint: "The lower, the fewer cars fit" })}
        ${amount("arrival_std_minutes", "Drivers are early or late by (minutes)", { hint: "About 25 for people, less for fleets" })}
        ${amount("no_show_minutes", "Wait for a late car (minutes)", {
          required: isShared,
          hint: isShared ? "Then its place is given up" : "Leave it empty if cars do not check in",
        })}
        ${amount("turnover_minutes", "Time between two cars (minutes)", { hint: "To unplug, leave and plug in" })}
        ${amount("battery_kwh", "Usual battery (kWh)", { hint: "If a driver does not say" })}
      </div>
      <${Advanced}>
        ${choice("method", "Method", NAMED)}
        <div class="fields pairs">
          ${choice("distribution", "Arrivals", SPREADS)}
          ${choice("billing", "A charge's cost follows", BILLING)}
          ${amount("late_risk", "Chance of missing a hold (%)", risk)}
          ${amount("freeze_minutes", "A hold stops moving (minutes ahead)")}
          ${amount("taper_soc", "Charging slows at (% full)", { max: 100 })}
          ${amount("taper_ratio", "Slows to (% of the power)", { scale: 100, min: 0.1, max: 100 })}
        </div>
      <//>
    <//>
  `;
}
