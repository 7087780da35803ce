// How a booking stands, in plain words: a tone, a headline, and what to do.
import { dateOf } from "../js/lib/time.js";
import { duration, number } from "../js/lib/words.js";
import { clock, dayName, when } from "./parts.js";

export function standingOf(booking) {
  const { place, now, expected_arrival: arrival } = booking;
  const soon = (time) => when(time, now, now);
  if (booking.overstays) {
    return ["bad", "Please unplug now", `Your time at charger ${place.charger_id} is over.`];
  }
  switch (booking.status) {
    case "pending":
      return ["pending", "Finding your place…", "This takes a few seconds."];
    case "confirmed":
      return ["good", "You are booked", `${dayName(dateOf(arrival), dateOf(now))} at ${clock(arrival)}`];
    case "arrived": {
      const waits = Date.parse(place.start) > Date.parse(now);
      const headline = `Go to ${place.charger_id} ${waits ? `at ${soon(place.start)}` : "now"}`;
      return ["good", headline, `Please unplug by ${soon(place.end)}.`];
    }
    case "charging":
      return ["good", `Charging at ${place.charger_id}`, `Please unplug by ${soon(place.end)}.`];
    case "completed":
      return ["completed", "This charge is over", "Thank you for coming."];
    case "displaced":
      return ["bad", "Your place is lost", "We are sorry. If room appears in time, you get it."];
    case "no_show":
      return ["warning", "Your time has passed", "The place was given up, as you did not check in."];
    case "cancelled":
      return ["cancelled", "Cancelled", "This booking no longer holds a place."];
    default:
      return booking.was_confirmed
        ? ["bad", "No charger is free for you", "We are sorry. Please ask the depot."]
        : ["warning", "That time is not free", "Nothing is booked. Please choose another time."];
  }
}

export function promisesOf({ place, now, expected_arrival: arrival, ...terms }) {
  const wait = terms.max_wait_minutes;
  // Rounded up, so that it never promises more.
  const risk = number(Math.ceil(terms.wait_risk * 100 - 1e-6));
  return [
    wait ? `You start within ${duration(wait)} of arriving.` : "You start when you arrive.",
    `The chance of a longer wait is at most ${risk}\u00a0%.`,
    `Your place is kept until ${when(place.last_start, arrival, now)}.`,
  ];
}
