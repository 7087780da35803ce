// @ts-check
import { duration, money } from "../js/lib/words.js";

/** A sentence for each fee that there is. @param {import("./types.js").Fees} fees @param {string} currency */
export function feesInWords(
  { no_show_fee: noShow, idle_per_minute: idle, idle_grace_minutes: grace },
  currency,
) {
  const after = grace ? `, after the first ${duration(grace)}` : "";
  return [
    noShow > 0 && `If you neither come nor cancel, you pay ${money(noShow, currency)}.`,
    idle > 0 &&
      `Once your charge is done, each minute on the charger costs ${money(idle, currency)}${after}.`,
  ].filter(Boolean);
}
