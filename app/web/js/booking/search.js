// Finds bookings of any day by their plate or reference, whatever its case and punctuation.
import { call } from "../lib/api.js";
import { useAnswer } from "../lib/hooks.js";

const TYPING_MS = 250;
const MOST_READ = 500;

const plain = (text) =>
  text.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** `here` are of the day in view, and come at once. `all` has the nearest to now first. */
export function useSearch({ station, day }, text) {
  const sought = plain(text);
  const query = { station_id: station.id, search: text, limit: MOST_READ };
  const { value, problem, stale } = useAnswer(
    async (signal) => sought && { sought, ...(await call("GET", "bookings", { query, signal })) },
    [sought, day.last_event],
    TYPING_MS,
  );
  const read = value?.sought === sought ? value.items : [];
  const matches = ({ vehicle, reference, id }) =>
    [vehicle, reference].some((name) => plain(name ?? "").includes(sought)) ||
    id.slice(-6) === sought;
  const here = day.bookings.filter(matches);
  const others = read.filter(({ id }) => !here.some((each) => each.id === id));
  const distance = (each) => Math.abs(Date.parse(each.expected_arrival) - Date.parse(day.now));
  const nearest = (bookings) => bookings.toSorted((one, other) => distance(one) - distance(other));
  return {
    active: Boolean(sought),
    settled: value?.sought === sought || !stale,
    isCut: read.length === MOST_READ,
    problem,
    here,
    others: nearest(others),
    all: nearest([...here, ...others]),
  };
}
