// @ts-check
// The links that this phone has. That of a new booking is made and kept here before it is asked
// for, so a lost reply, a reload or another network can neither lose the booking nor make two.

const SHELF = "chargeslot.links";
const MOST_KEPT = 12;

/** @typedef {{secret: string, station: string, isUnanswered?: boolean}} Link */

/** For a browser that stores nothing. @type {Link[]} */
let inMemory = [];

/** @returns {Link[]} */
function read() {
  try {
    return JSON.parse(localStorage.getItem(SHELF) ?? "") ?? inMemory;
  } catch {
    return inMemory;
  }
}

/** @param {Link[]} links */
function write(links) {
  inMemory = links.slice(-MOST_KEPT);
  try {
    localStorage.setItem(SHELF, JSON.stringify(inMemory));
  } catch {}
}

/** @param {string} secret */
const without = (secret) => read().filter((each) => each.secret !== secret);

/** @param {string} station */
export const linksAt = (station) => read().filter((each) => each.station === station);

/** @param {string} secret @param {string} station */
export const remember = (secret, station) => write([...without(secret), { secret, station }]);

/** @param {string} secret */
export const forget = (secret) => write(without(secret));

/** The same, until it is known to open a booking. @param {string} station */
export function secretForNext(station) {
  const unanswered = linksAt(station).find((each) => each.isUnanswered);
  if (unanswered) return unanswered.secret;
  const bytes = [...crypto.getRandomValues(new Uint8Array(16))];
  const secret = `drv_${bytes.map((each) => each.toString(16).padStart(2, "0")).join("")}`;
  write([...read(), { secret, station, isUnanswered: true }]);
  return secret;
}
