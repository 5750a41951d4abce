// Requests to /api/v1, as docs/api.md describes them.

/** @typedef {Record<string, any>} Json */

const RETRY_MS = 700;

/** A refusal, with the protocol key that it is about, if any. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {string} key
   * @param {number} status 0 if the server did not answer.
   */
  constructor(message, key = "", status = 400) {
    super(message);
    this.key = key;
    this.status = status;
  }
}

/** @type {(...segments: string[]) => string} */
export const pathOf = (...segments) => `/${segments.map(encodeURIComponent).join("/")}`;

/**
 * @param {string} method
 * @param {string} path
 * @param {unknown} [body]
 */
export async function request(method, path, body) {
  let response;
  try {
    response = await fetch(`/api/v1${path}`, { method, body: JSON.stringify(body) });
  } catch {
    throw new Refusal("Cortiloop does not answer.", "", 0);
  }
  if (response.ok) {
    return response;
  }
  const isJson = response.headers.get("content-type") === "application/json";
  const refusal = isJson ? await response.json() : { error: (await response.text()) || response.statusText };
  throw new Refusal(refusal.error, refusal.key, response.status);
}

/** @type {(method: string, path: string, body?: unknown) => Promise<Json>} */
export const call = async (method, path, body) => (await request(method, path, body)).json();

export const pauseBeforeRetry = () => new Promise((resolve) => setTimeout(resolve, RETRY_MS));

/** @param {string} path Keeps asking until the server answers. */
export async function getPatiently(path) {
  for (;;) {
    try {
      return await call("GET", path);
    } catch {
      await pauseBeforeRetry();
    }
  }
}
