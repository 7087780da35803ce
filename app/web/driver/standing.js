// How a booking stands, in plain words: a tone, a headline, and what to do.
import { MINUTE } from "../js/lib/time.js";
import { count, duration, number } from "../js/lib/words.js";
import { dayAndTime, when } from "./parts.js";

export const isOver = ({ status, stage }) =>
  ["completed", "cancelled", "rejected", "no_show"].includes(status) && stage !== "done";

function waiting({ place, cars_ahead, cut_short }, soon) {
  const turn = place ? `Your turn is at about ${soon(place.start)}.` : "No charger is in sight yet.";
  const advice = `${turn} This page will say where to go.`;
  if (cut_short) return ["warning", "Please unplug and wait", `You get the rest next. ${advice}`];
  return ["confirmed", cars_ahead ? `${count(cars_ahead, "car")} ahead of you` : "You are next", advice];
}

export function standingOf(booking) {
  const { place, now, expected_arrival: arrival } = booking;
  const soon = (time) => when(time, now, now);
  if (booking.overstays) {
    return ["bad", "Please unplug now", `Your time at charger ${place.charger_id} is over.`];
  }
  if (booking.unsettled && booking.check_in_from) {
    const ifDone = booking.may_finish ? " If you did, tell us that you are done." : "";
    return ["warning", "Your turn has passed", `We did not see you charge.${ifDone} If you still want to, check in again.`];
  }
  const leave = place?.leave_by ? ` You must be gone by ${soon(place.leave_by)}.` : "";
  switch (booking.stage ?? booking.status) {
    case "pending":
      return ["pending", "Finding your place…", "This takes a few seconds."];
    case "expected":
      return ["good", "You are booked", dayAndTime(arrival, now)];
    case "waiting":
      return waiting(booking, soon);
    case "called": {
      const rest = booking.cut_short ? "The rest follows there. " : "";
      const start = Date.parse(place.start) - Date.parse(now) > MINUTE ? `Plug in at ${soon(place.start)}. ` : "";
      return ["good", `Go to ${place.charger_id} now`, `${rest}${start}Done at about ${soon(place.end)}.${leave}`];
    }
    case "charging":
      if (booking.change) return ["bad", `Please go to ${place.charger_id}`, leave];
      return ["good", `Charging at ${place.charger_id}`, `Done at about ${soon(place.end)}.${leave}`];
    case "done":
      return ["warning", "Your charge is done", `Please unplug, and move your car.${leave}`];
    case "left":
      return ["completed", "This charge is over", booking.cut_short ? "We are sorry." : "Thank you for coming."];
    case "gave_up":
      return ["warning", "Your turn has passed", booking.check_in_from ? "If you still want to charge, check in again." : "Nothing was charged."];
    case "displaced":
      return ["bad", "Your place is lost", `We are sorry. Take another time, or wait: if room appears at ${soon(arrival)}, you get it.`];
    case "no_show":
      return ["warning", "Your time has passed", "The place was given up, as you did not check in."];
    case "cancelled":
      return ["cancelled", "Cancelled", "This booking no longer holds a place."];
    default:
      if (booking.reason === "price") return ["warning", "The price has risen", "Nothing is booked. Please choose again."];
      return booking.was_confirmed
        ? ["bad", "No charger is free for you", "We are sorry."]
        : ["warning", "That time is not free", "Nothing is booked. Please choose another time."];
  }
}

export function promisesOf({ place, now, expected_arrival: arrival, ...terms }) {
  const wait = terms.max_wait_minutes;
  // Rounded up, so that it never promises more.
  const risk = number(Math.ceil(terms.wait_risk * 100 - 1e-6));
  return [
    wait ? `You start within ${duration(wait)} of arriving.` : "You start when you arrive.",
    `The chance of a ${wait ? "longer " : ""}wait is at most ${risk}\u00a0%.`,
    `Your place is kept until ${when(place.last_start, arrival, now)}.`,
  ];
}
