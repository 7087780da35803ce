// The readers' messages name parameters and fields. Here they name this page's inputs instead.
import { reworded } from "../settings/words.js";

export const READING = "How to read the file";
const BELOW = `under “${READING}”`;
const TRIPS = "under “Which trips, and when”";

const WHEN = { start: "From", end: "Until", date: "Date" };
const PRICE = { ...WHEN, price: "Price", currency: "Currency" };

/** By kind of file, the fields for which a column can be named. */
export const COLUMNS = {
  bookings: {
    expected_arrival: "Expected arrival",
    date: "Date",
    energy_kwh: "Energy",
    duration_minutes: "Charging time",
    initial_soc: "Charge at arrival",
    target_soc: "Charge wanted",
    battery_kwh: "Battery",
    max_power_kw: "Car's top power",
    max_wait_minutes: "Longest wait",
    depart_by: "Leaves by",
    reference: "Reference",
    vehicle: "Vehicle",
  },
  blocks: { charger_id: "Charger", ...WHEN, load_kw: "Bus's power" },
  rotations: {
    id: "Rotation",
    leaves: "Leaves",
    returns: "Returns",
    km: "Distance",
    bus: "Bus",
    days: "Days",
    date: "Date",
    origin: "From stop",
    destination: "To stop",
  },
  prices: PRICE,
  tariff: {},
  stays: { start: "Plugged in", end: "Unplugged", minutes: "Stay", energy_kwh: "Energy", power_kw: "Charger's power" },
  arrivals: {
    expected_arrival: "Expected arrival",
    actual_arrival: "Actual arrival",
    date: "Date",
    deviation_minutes: "Minutes late",
  },
};

const spaced = (field) => field.replace(/_(kwh?|minutes|id)$/, "").replaceAll("_", " ");

export function plainFor(table) {
  const label = (field) => COLUMNS[table][field] ?? spaced(field);
  const enter = (_, field, text) => `enter “${text}” for ${label(field)} ${BELOW}`;
  const phrases = [
    [/give date_order=dmy .*month is/, `say which comes first ${BELOW}`],
    [/in the order (\w+); date_order changes that/, `as $1; change that ${BELOW}`],
    [/in this file's date_order, (\w+)/, "when it is read as $1"],
    [/as dmy\b/, "as day first"],
    [/as mdy\b/, "as month first"],
    [/as ymd\b/, "as year first"],
    [/give decimal=point .*second/, `choose the decimal mark ${BELOW}`],
    [/name (its|the) encoding with charset(, such as .*)?/, `name its encoding ${BELOW}`],
    [/, as in (sheet|area|series)=.*/s, ` ${BELOW}`],
    [/ with series:/, ` ${BELOW}:`],
    [/name the zone, as in timezone=([^,]+)/, `enter a time zone such as $1 ${BELOW}`],
    [/see timezone/, `enter one ${BELOW}`],
    [/give exchange_rate,/, `enter ${BELOW}`],
    [/add a column charger_id, .*/, "add a column “Charger”, or choose the charger above"],
    [/give columns=(\w+):(.*?\]) or columns=\w+:(.*?\])/s, (_, field, one, other) => enter(_, field, `${one}” or “${other}`)],
    [/state the unit(?: with|, as in) columns=(\w+):(.*\])/s, (...parts) => `state the unit: ${enter(...parts)}`],
    [/to ignore it, give columns=currency:/, "correct one of the two"],
    [/choose with columns=(\w+):(.*)/s, enter],
    [/map it with columns=FIELD:HEADER/, `enter its header ${BELOW}`],
    [/map it with columns=(\w+):HEADER/, (_, field) => `enter its header for ${label(field)} ${BELOW}`],
    [/To keep the blocks outside .* replace=span\./, "To keep these, replace only the file's own dates."],
    [/The upload covers no dates, so .*/, "The file covers no dates, so nothing is removed."],
    [/send all that is still needed in one upload, .*/, "import one file that replaces all earlier ones"],
    [/give (kwh_per_km|battery_kwh),/, "enter it above,"],
    [/, as in week=/, ` ${TRIPS}, such as `],
    [/repeat a week with week/, `pick a week ${TRIPS}`],
    [/name it with depot/, `enter its stop ${TRIPS}`],
    [/state it with deadhead_minutes and deadhead_km/, `enter it ${TRIPS}`],
    [/map them with columns=origin.*/, `enter their headers ${BELOW}`],
    [/set shunting/, "have a full bus moved off"],
    // What stands in quotation marks, or among the headers, is the file's own.
    [
      /'[^' ]*'|“.*?”|headers are .*?;|\b([a-z_]+_(?:kwh?|minutes|soc|risk|arrival|percent|charges)|charger_id|depart_by)\b/gs,
      (text, field) => (field ? label(field).toLowerCase() : text),
    ],
  ];
  return (text) => reworded(phrases, text);
}
