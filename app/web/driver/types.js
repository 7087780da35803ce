// @ts-check
// What the page's routes answer. They are not in the API's document, from which other types come.

/**
 * @typedef {{name: string, address: string | null, phone: string | null, directions: string | null}} Depot
 * @typedef {{no_show_fee: number, idle_per_minute: number, idle_grace_minutes: number}} Fees
 * @typedef {{expected_arrival: string, price: number | null, minutes: [number, number]}} FreeTime
 * @typedef {Error & {status?: number, body?: Record<string, any>}} Problem
 *
 * @typedef {object} Offer
 * @property {string} station_id
 * @property {string} now
 * @property {string[]} days
 * @property {string[]} closed_dates
 * @property {string} currency
 * @property {number} max_wait_minutes
 * @property {string[]} channels
 * @property {Fees} fees
 *
 * @typedef {object} Own
 * @property {string} station_id
 * @property {Depot} depot
 * @property {Booking["status"]} status
 * @property {Booking["stage"]} stage
 * @property {string | null} name
 * @property {string | null} change
 * @property {string} now
 * @property {string} expected_arrival
 * @property {{charger_id: string | null} | null} place
 * @property {string[]} alternatives
 * @property {string[]} later_arrivals
 * @property {string | null} check_in_from
 * @property {boolean} overstays
 * @property {boolean} unsettled
 * @property {boolean} may_cancel
 * @property {boolean} may_move
 * @property {boolean} may_go_back
 * @property {boolean} may_finish
 */

export {};
