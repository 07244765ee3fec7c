// Talks to the service. Its addresses are relative, so the page also works behind a path prefix.

/**
 * @typedef {object} Request
 * @property {string} problem
 * @property {string} body
 * @property {Record<string, string>} options By name, as they are written in a query.
 * @property {string} token
 *
 * @typedef {{ status?: number, detail: string, pointer?: string, line?: number, column?: number }} Problem
 * @typedef {{ id: string | number, x: number, y: number, [field: string]: any }} Item
 * @typedef {{ nodes?: Item[], labels?: Item[], stats: Record<string, unknown>, warnings: { code: string, message: string }[], [field: string]: any }} Drawing
 * @typedef {{ drawing: Drawing, svg: string, ms: number }} Answer
 */

export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * @param {Request} request
 * @param {Record<string, string>} more
 */
function address({ problem, options }, more) {
  return new URL(`v1/layout/${problem}?${new URLSearchParams({ ...options, ...more })}`, document.baseURI);
}

/**
 * @param {Request} request
 * @param {Record<string, string>} more
 * @param {AbortSignal} [signal]
 */
export async function post(request, more, signal) {
  const headers = request.token ? { authorization: `Bearer ${request.token}` } : undefined;
  const response = await fetch(address(request, more), { method: "POST", body: request.body, headers, signal });
  if (response.ok) return response;
  // A proxy's refusal need not be JSON.
  const otherwise = { status: response.status, detail: `the service answered ${response.status}` };
  throw new Refusal(await response.json().catch(() => otherwise));
}

/**
 * @param {Request} request
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
export async function layOut(request, signal) {
  const [json, svg] = await Promise.all([post(request, {}, signal), post(request, { format: "svg" }, signal)]);
  const ms = Number(/layout;dur=([\d.]+)/.exec(json.headers.get("server-timing") ?? "")?.[1]);
  return { drawing: await json.json(), svg: await svg.text(), ms };
}

/**
 * A shell command for the same picture. It names the token but does not hold it.
 * @param {Request} request
 */
export function asCurl(request) {
  const quoted = (/** @type {unknown} */ text) => `'${String(text).replaceAll("'", "'\\''")}'`;
  const token = request.token ? ` -H "Authorization: Bearer $HAICHI_TOKEN"` : "";
  const target = quoted(address(request, { format: "svg" }));
  return `curl -sS ${target}${token} -o ${request.problem}.svg --data-raw ${quoted(request.body)}`;
}
