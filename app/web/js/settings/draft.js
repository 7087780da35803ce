// Changes that are not saved yet, and how they are laid over what is stored by then.
import { useState } from "preact/hooks";
import { Problem } from "../lib/api.js";

export const same = (one, other) => JSON.stringify(one ?? null) === JSON.stringify(other ?? null);

/** By name. They outlast a look at another page, and the browser asks before it drops them. */
const edits = new Map();
addEventListener("beforeunload", (event) => edits.size && event.preventDefault());

export const isEdited = (name) => edits.has(name);

/** Changes those of the same station's other sections, and what each was based on. */
export function reviseDrafts(own, revise) {
  const station = own.slice(0, own.lastIndexOf("/") + 1);
  for (const [name, { base, draft }] of edits) {
    if (name !== own && name.startsWith(station)) edits.set(name, { base: revise(base), draft: revise(draft) });
  }
}

/** A path is written as in the API's refusals: chargers[2].power_kw. */
const stepsOf = (path) => path.match(/[^.[\]]+/g);

function withValue(whole, [step, ...rest], value) {
  if (step === undefined) return value;
  const part = withValue(whole?.[step], rest, value);
  return Array.isArray(whole) ? whole.with(Number(step), part) : { ...whole, [step]: part };
}

/** What every input is handed. `base` is what was stored when the first change was made. */
export function useDraft(name, stored, locked = false) {
  const [, redraw] = useState();
  const current = () => edits.get(name) ?? { base: stored, draft: stored };
  function discard() {
    edits.delete(name);
    redraw({});
  }
  function set(path, value) {
    const { base, draft } = current();
    edits.set(name, { base, draft: withValue(draft, stepsOf(path), value) });
    if (same(base, current().draft)) edits.delete(name);
    redraw({});
  }
  const get = (path) => stepsOf(path).reduce((part, step) => part?.[step], current().draft);
  return { ...current(), locked, edited: edits.has(name), get, set, discard };
}

const isRecord = (value) => value?.constructor === Object;

/** Lists of the same things in the same order, of which the draft may have renamed some. */
function areSameItems(base, draft, fresh) {
  if (![base, draft, fresh].every((list) => Array.isArray(list) && list.length === base.length)) return false;
  const isNew = ({ id }) => !base.some((each) => each.id === id);
  return base.every((each, n) => each?.id && each.id === fresh[n].id && (each.id === draft[n].id || isNew(draft[n])));
}

/** `fresh` with only what the draft changed, so nothing else is dropped or put back. */
export function merged(base, draft, fresh) {
  if (same(base, draft)) return fresh;
  if ([base, draft, fresh].every(isRecord)) {
    const names = Object.keys({ ...fresh, ...draft });
    return { ...draft, ...Object.fromEntries(names.map((at) => [at, merged(base[at], draft[at], fresh[at])])) };
  }
  if (areSameItems(base, draft, fresh)) return base.map((each, n) => merged(each, draft[n], fresh[n]));
  if (same(base, fresh) || same(draft, fresh)) return draft;
  throw new Problem(409, {
    detail: "This was changed elsewhere while you were editing. Discard yours to see how it stands.",
  });
}
