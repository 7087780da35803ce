// The service's refusals and warnings, which name fields and routes, in an operator's words.

const PHRASES = [
  [/ If it only has a new id, send .*/s, " If it only has a new name, go back and type that over the old one."],
  [/^tariff\.currency: the (.*)Remove them first, with .*/s, "The $1Remove them first, under Market prices."],
  [/is still among the chargers; .*/s, "is still in use. Save one new name at a time"],
  [/have the id/, "have the name"],
  [/use an IANA name/, "use a region and a city"],
  [/^shared needs check-in/, "shared chargers need check-in"],
  [/the provider '\w+' needs/, "this source needs"],
  [/^Input should be/, "must be"],
  [/since site_limit_kw/, "since the site limit"],
  [/\b(policy\.)?site_limit_kw\b/g, "The site limit"],
  [/\b(policy\.)?battery_kwh\b/g, "The battery"],
  [/\b(policy\.)?taper_soc\b/g, "The level at which charging slows"],
  [/\bpower_kw\b/g, "its power"],
  [/\bload_kw\b/g, "the bus's power"],
  [/\bexchange_rate\b/g, "the exchange rate"],
];

export const reworded = (phrases, text) =>
  phrases.reduce((words, [pattern, plainer]) => words.replace(pattern, plainer), text);

export const plain = (text) => reworded(PHRASES, text);

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A refusal whose flaws are named by the labels of their inputs in `element`. */
export function labelled(problem, element) {
  function line({ field, message }) {
    const input = field && element?.elements.namedItem(field);
    const place = [input?.closest?.("[role=group]")?.ariaLabel, input?.labels?.[0]?.textContent];
    return { message: capital([place.filter(Boolean).join(", "), plain(message)].filter(Boolean).join(": ")) };
  }
  return problem && { message: plain(problem.message), errors: problem.errors?.map(line) };
}
