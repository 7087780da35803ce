// @ts-check
// The service's messages are written for programs too. They name fields, events, routes and
// bookings by the API's codes, and this is the one place that gives those the pages' own words.
import { EVENTS, nameOf } from "./words.js";

/** By field, its label on the pages. Any other is its own name, without its unit. */
const LABELS = new Map(
  Object.entries({
    at: "time",
    arrival_std_minutes: "give or take",
    battery_kwh: "battery (kWh)",
    depart_by: "leaves by",
    duration_minutes: "charging time",
    initial_soc: "from (%)",
    target_soc: "to (%)",
    max_power_kw: "car's top power",
    min_power_kw: "least power",
    max_wait_minutes: "longest wait",
    wait_risk: "chance of a longer wait",
    late_risk: "chance of missing a hold",
    no_show_minutes: "wait for a late car",
    vehicle: "plate or name",
    id_tag: "card",
    needed_kwh: "need (kWh)",
    per_kwh: "per kWh",
    start: "from",
    end: "until",
  }),
);
const NOUNS = new Map(Object.entries({ ...EVENTS, at: "time" }));

const BOOKING = /\bbkg_[0-9a-f]+\b/g;
const QUOTED_CODE = /`([a-z_]+)`/g;
const FIELD =
  /\b(?:policy\.)?([a-z_]+_(?:kwh?|minutes|soc|risk|arrival|percent|id)|depart_by|id_tag)\b(?!['”])/g;
const LEADING_FIELD = /^(?:bookings?(?:\[\d+\])?\.)?([a-z_]+): /;
const REQUEST = /\b(GET|POST|PUT|PATCH|DELETE)\b(?= \/|\.$)|^Set its policy's/;
const CORRECTION = /PATCH \/bookings\/\w+\/events\/(\w+)/;

/** @type {Map<string, string>} */
const names = new Map();

/** So that a message which has a booking's id can name its car. @param {Booking[]} bookings */
export function learnNames(bookings) {
  for (const booking of bookings) names.set(booking.id, nameOf(booking));
}

/** @param {string} field */
const wordsOf = (field) => LABELS.get(field) ?? field.replace(/_(kwh?|minutes|id)$/, "").replaceAll("_", " ");

/** @param {string} text */
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Of a refusal's field, such as bookings[0].battery_kwh. @param {string} field */
export const labelOf = (field) => capital(wordsOf(field.replace(/.*\.|\[\d+\]/g, "")));

/** A request that a program could send is of no use here. @param {string} sentence */
function withoutRequest(sentence) {
  const event = sentence.match(CORRECTION)?.[1];
  if (event) return [`To change that, open the booking and correct its ${NOUNS.get(event)}.`];
  return REQUEST.test(sentence) ? [] : [sentence];
}

/** @param {string} sentence */
function withLabels(sentence) {
  const opening = (/** @type {string} */ words, /** @type {number} */ at) => (at ? words : capital(words));
  return sentence
    .replace(LEADING_FIELD, (_, field) => `${labelOf(field)}: `)
    .replace(QUOTED_CODE, (_, code, at) =>
      opening(NOUNS.has(code) ? `the ${NOUNS.get(code)}` : wordsOf(code), at),
    )
    .replace(FIELD, (_, field) => `“${labelOf(field)}”`)
    .replace(BOOKING, (id) => names.get(id) ?? nameOf({ id }));
}

/** @param {string} message */
export function inPageWords(message) {
  const sentences = message.replace(/^bookings\[0\]: /, "").split(/(?<=\.) /);
  const kept = sentences.flatMap(withoutRequest);
  return (kept.length ? kept : sentences).map(withLabels).join(" ");
}
