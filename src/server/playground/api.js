// Talks to the service. Its addresses are relative, so the page also works behind a path prefix.

/**
 * @typedef {object} Request
 * @property {string} problem
 * @property {string | File} body The editor's text, or a file that it cannot show.
 * @property {File} [figure]
 * @property {Drawing} [previous]
 * @property {Record<string, string>} options By name, as they are written in a query.
 * @property {string} token
 *
 * @typedef {{ status?: number, detail: string, pointer?: string, line?: number, column?: number }} Problem
 * @typedef {{ id: string | number, x: number, y: number, [field: string]: any }} Item
 * @typedef {{ nodes?: Item[], labels?: Item[], stats: Record<string, unknown>, warnings: { code: string, message: string }[], [field: string]: any }} Drawing
 * @typedef {{ drawing: Drawing, svg: string, ms: number }} Answer
 */

/** Proxies refuse addresses of more than about twice this length. */
const LONGEST_QUERY = 4000;

export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * @param {string} problem
 * @param {Record<string, string>} query
 */
function address(problem, query) {
  return new URL(`v1/layout/${problem}?${new URLSearchParams(query)}`, document.baseURI);
}

/**
 * A form has room for what goes beside the diagram. It also has the file's name, which tells its format.
 * @param {Request} request
 */
function asForm({ body, figure, previous, options }) {
  const form = new FormData();
  form.set("file", typeof body === "string" ? new Blob([body]) : body);
  if (figure) form.set("figure", figure);
  if (previous) form.set("previous", new Blob([JSON.stringify(previous)]));
  for (const [name, value] of Object.entries(options)) form.set(name, value);
  return form;
}

/**
 * @param {Request} request
 * @param {Record<string, string>} more
 * @param {AbortSignal} [signal]
 */
export async function post(request, more, signal) {
  const whole = { ...request, options: { ...request.options, ...more } };
  const isLong = String(new URLSearchParams(whole.options)).length > LONGEST_QUERY;
  const needsForm = typeof whole.body !== "string" || whole.figure || whole.previous || isLong;
  const headers = request.token ? { authorization: `Bearer ${request.token}` } : undefined;
  const body = needsForm ? asForm(whole) : whole.body;
  const response = await fetch(address(whole.problem, needsForm ? {} : whole.options), { method: "POST", body, headers, signal });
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
 * The quickest drawing, to see what a file holds. `undefined` if it is refused.
 * @param {Request} request
 * @returns {Promise<Drawing | undefined>}
 */
export async function glanceAt(request) {
  try {
    return await (await post(request, { timeBudgetMs: "0" })).json();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/**
 * A shell command for the same picture. It names the token and any files, but does not hold them.
 * @param {Request} request
 */
export function asCurl(request) {
  const quoted = (/** @type {unknown} */ text) => `'${String(text).replaceAll("'", "'\\''")}'`;
  const token = request.token ? ` -H "Authorization: Bearer $HAICHI_TOKEN"` : "";
  const { problem, body, figure, options } = request;
  const command = `curl -sS ${quoted(address(problem, { ...options, format: "svg" }))}${token} -o ${problem}.svg`;
  // Within double quotes, curl takes a comma or a semicolon as part of the name.
  const upload = (/** @type {string} */ field, /** @type {File} */ file) => ` -F ${quoted(`${field}=@${JSON.stringify(file.name)}`)}`;
  if (typeof body !== "string") return command + upload("file", body) + (figure ? upload("figure", figure) : "");
  return figure ? `${command} --form-string ${quoted(`file=${body}`)}${upload("figure", figure)}` : `${command} --data-raw ${quoted(body)}`;
}
