// Calls to the public API, with the key if there is one.
import { attemptAt } from "./repeats.js";

const KEY = "chargeslot.key";

/** A refusal (RFC 9457), or with status 0 a service that does not answer. */
export class Problem extends Error {
  constructor(status, body) {
    super(body.detail);
    Object.assign(this, { status, errors: body.errors ?? [], body });
  }
}

export const key = {
  get: () => sessionStorage.getItem(KEY),
  set: (value) => (value ? sessionStorage.setItem(KEY, value) : sessionStorage.removeItem(KEY)),
};

/** A tag for paths, which escapes each value: path`stations/${id}`. */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

async function request(method, route, { query = {}, json, body, signal } = {}) {
  const given = Object.entries(query)
    .flatMap(([name, value]) => [value].flat().map((each) => [name, each]))
    .filter(([, value]) => value != null && value !== "");
  const headers = {};
  if (key.get()) headers.Authorization = `Bearer ${key.get()}`;
  if (json) headers["Content-Type"] = "application/json";
  const options = { method, headers, signal, body: json ? JSON.stringify(json) : body };
  const address = `${route}?${new URLSearchParams(given)}`;
  // What can be aborted only asks, as a quote does.
  const attempt = method === "POST" && !signal && !query.dry_run && attemptAt(address, options.body);
  if (attempt) headers["Idempotency-Key"] = attempt.key;
  const reply = await fetch(address, options).catch((error) => {
    if (signal?.aborted) throw error;
    throw new Problem(0, { detail: "The service does not answer. Check that it is running." });
  });
  if (attempt && reply.status < 500 && !reply.headers.has("Retry-After")) {
    // A reply may yet break off.
    await reply.clone().blob().then(attempt.answered, () => {});
  }
  if (reply.ok) return reply;
  if (reply.status === 401) dispatchEvent(new Event("unauthorized"));
  const fallback = { detail: `The service answered with status ${reply.status}. Try again.` };
  throw new Problem(reply.status, await reply.json().catch(() => fallback));
}

export async function call(...args) {
  const reply = await request(...args);
  return reply.status === 204 ? null : reply.json();
}

export async function listAll(route, query, signal) {
  const items = [];
  let cursor;
  do {
    const page = await call("GET", route, { query: { ...query, cursor, limit: 1000 }, signal });
    items.push(...page.items);
    cursor = page.next_cursor;
  } while (cursor);
  return items;
}

export const isUnfinished = (job) => job.status === "queued" || job.status === "running";

/** For a route that starts a job: waits for it a while, and throws if it fails. */
export async function change(method, route, options = {}) {
  const reply = await call(method, route, { ...options, query: { wait: 3, ...options.query } });
  if (reply.job?.status === "failed") throw new Problem(500, { detail: reply.job.error });
  return reply;
}

/** Fetched and then saved, since a plain link cannot carry the key. */
export async function download(route, query, name) {
  const href = URL.createObjectURL(await (await request("GET", route, { query })).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
