// @ts-check
// A key that was made in this tab, until its maker says that it is kept. It outlasts a reload.

const NAME = "chargeslot.unkept";

/** @typedef {{made: {key: string, client: string}, isFirst: boolean, by: string}} Unkept */

export const unkept = {
  /** @returns {Unkept | null} */
  get: () => JSON.parse(sessionStorage.getItem(NAME) ?? "null"),
  /** @param {Unkept | null} value */
  set: (value) =>
    value ? sessionStorage.setItem(NAME, JSON.stringify(value)) : sessionStorage.removeItem(NAME),
};
