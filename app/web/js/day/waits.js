// Forecasts, and the chance of a long wait through the day.

export const isForecast = ({ session }) => session?.firm === false;

export const hasForecasts = (day) => day.bookings.some(isForecast);

/** A step for each hour: the chance for the worst placed car of those still expected in it. */
export function waitSteps(day) {
  const awaited = day.bookings.filter(({ status }) => status === "confirmed");
  return day.hours.map((start, index) => {
    const end = day.hours[index + 1] ?? day.end;
    const comes = ({ expected_arrival: time }) =>
      Date.parse(start) <= Date.parse(time) && Date.parse(time) < Date.parse(end);
    const risks = awaited.filter(comes).map(({ session }) => session.wait_risk);
    return { start, end, cars: risks.length, risk: Math.max(0, ...risks) };
  });
}
