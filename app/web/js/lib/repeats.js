// @ts-check
// A request whose reply was lost may well have been carried out. Sent again, it has the same
// Idempotency-Key, so the service does it once.

// After this long, the same walk-in is more likely another car.
const REMEMBERED_MS = 5 * 60_000;

/** @type {Map<string, {key: string, at: number}>} */
const unanswered = new Map();

// Only a page on HTTPS has crypto.randomUUID.
const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/**
 * Call `answered` once the service itself has said how the request ended.
 * @param {string} address @param {string | File | undefined} body
 */
export function attemptAt(address, body) {
  const content = body instanceof File ? [body.name, body.size, body.lastModified] : body;
  const request = JSON.stringify([address, content]);
  const earlier = unanswered.get(request);
  const key = earlier && Date.now() - earlier.at < REMEMBERED_MS ? earlier.key : newKey();
  unanswered.set(request, { key, at: Date.now() });
  return { key, answered: () => unanswered.delete(request) };
}
