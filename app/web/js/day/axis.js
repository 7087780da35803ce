// Places instants on an axis by elapsed time, so that a day of 23 or 25 hours needs no case.

/** Times are the API's text or milliseconds. What lies outside the axis is cut at its ends. */
export function axisOf(start, end) {
  const instant = (time) => (typeof time === "string" ? Date.parse(time) : time);
  const [first, last] = [instant(start), instant(end)];
  const share = (time) => Math.min(Math.max((instant(time) - first) / (last - first), 0), 1);
  return {
    share,
    instantAt: (part) => first + part * (last - first),
    covers: (time) => first <= instant(time) && instant(time) < last,
    at: (time) => ({ left: `${share(time) * 100}%` }),
    over: (from, to) => ({
      left: `${share(from) * 100}%`,
      width: `${(share(to) - share(from)) * 100}%`,
    }),
    /** The axis of what is in view of a stretch, for placing things inside it. */
    inside: (from, to) => axisOf(Math.max(instant(from), first), Math.min(instant(to), last)),
  };
}
