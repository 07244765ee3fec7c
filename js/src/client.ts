// The typed client. `schema.ts` is generated from the service's OpenAPI document.

import { defaultAddress } from "./address.js";
import type { components, paths } from "./schema.js";

/** Every type of the API by its name, such as `Schemas["FlowDrawing"]`. */
export type Schemas = components["schemas"];
export type Problem = "tree" | "hierarchy" | "flow" | "network" | "route" | "grid" | "labels";

type Operation<P extends Problem> = paths[`/v1/layout/${P}`]["post"];
export type LayoutRequest<P extends Problem> = Operation<P>["requestBody"]["content"]["application/json"];
export type Drawing<P extends Problem> = Operation<P>["responses"][200]["content"]["application/json"];
export type Query<P extends Problem> = NonNullable<Operation<P>["parameters"]["query"]>;

/** A request, or a diagram in any other format that the service reads, such as DOT or Mermaid. */
export type Body<P extends Problem> = LayoutRequest<P> | string | Blob;

export interface ClientOptions {
  /**
   * By default `globalThis.HAICHI_URL`, then the environment's `HAICHI_URL`, and then `http://127.0.0.1:8080`. A page that
   * is served from another machine does not fall back on the last: its calls fail until it has an address.
   */
  url?: string;
  /** By default the environment's `HAICHI_TOKEN`, unless `url` or `globalThis.HAICHI_URL` names the service. */
  token?: string;
  fetch?: typeof fetch;
}

export interface CallOptions<P extends Problem> {
  /** Aborting also stops the service's search. */
  signal?: AbortSignal;
  /** Options that win over the body's, and `from`, `scale` and the like. */
  query?: Omit<Query<P>, "format">;
  /** Gets the codes of the warnings, if there are any. A drawing also has their messages. */
  onWarnings?: (codes: string[]) => void;
}

/** A refusal, with the fields of its problem. One from a proxy has no `code`. */
export class HaichiError extends Error {
  override name = "HaichiError";
  readonly status: number;
  readonly title: string;
  readonly detail: string;
  readonly code?: Schemas["ErrorCode"];
  /** A JSON pointer into the request. */
  readonly pointer?: string;
  readonly line?: number;
  readonly column?: number;
  /** Seconds after which a busy service may have room. */
  readonly retryAfter?: number;

  constructor(response: Response, problem: Partial<Schemas["Problem"]>) {
    const detail = problem.detail ?? `${response.url} answered ${response.status}, and is perhaps not haichi`;
    super(detail);
    this.status = response.status;
    this.title = problem.title ?? response.statusText;
    this.detail = detail;
    this.code = problem.code;
    this.pointer = problem.pointer;
    this.line = problem.line;
    this.column = problem.column;
    this.retryAfter = Number(response.headers.get("retry-after")) || undefined;
  }
}

/** `fetch` does not say whom it could not reach. The error stays a `TypeError` with the same cause, as `fetch` gives it. */
function withAddress(error: unknown, url: string): unknown {
  if ((error as Error | undefined)?.name !== "TypeError") return error;
  const { message, cause = error } = error as TypeError;
  const remedy = "Check that it runs there and, for a page, that it allows the page's origin";
  return new TypeError(`haichi: no answer from the service at ${url || "this page's origin"} (${message}). ${remedy}.`, { cause });
}

export class Haichi {
  readonly #url?: string;
  readonly #token?: string;
  readonly #fetch: typeof fetch;

  constructor(options: ClientOptions = {}) {
    this.#url = options.url;
    this.#token = options.token;
    this.#fetch = options.fetch ?? ((...call) => fetch(...call));
  }

  async layout<P extends Problem>(problem: P, body: Body<P>, options?: CallOptions<P>): Promise<Drawing<P>> {
    return (await this.send(problem, "json", body, options)).json();
  }

  async svg<P extends Problem>(problem: P, body: Body<P>, options?: CallOptions<P>): Promise<string> {
    return (await this.send(problem, "svg", body, options)).text();
  }

  async png<P extends Problem>(problem: P, body: Body<P>, options?: CallOptions<P>): Promise<Uint8Array> {
    return new Uint8Array(await (await this.send(problem, "png", body, options)).arrayBuffer());
  }

  /** The answer in any format, with its headers. */
  async send<P extends Problem>(
    problem: P,
    format: NonNullable<Query<Problem>["format"]>,
    body: Body<P>,
    { signal, query, onWarnings }: CallOptions<P> = {},
  ): Promise<Response> {
    const pairs = Object.entries({ ...query, format }).filter(([, value]) => value !== undefined);
    const search = new URLSearchParams(pairs.map(([name, value]) => [name, String(value)]));
    const address = this.#url === undefined ? defaultAddress() : { url: this.#url };
    const url = address.url.replace(/\/$/, "");
    const token = this.#token ?? address.token;
    const request: RequestInit = {
      method: "POST",
      // Without a content type of its own, a browser sends no preflight request.
      body: typeof body === "string" || body instanceof Blob ? body : JSON.stringify(body),
      headers: token ? { authorization: `Bearer ${token}` } : {},
      signal,
    };
    let response: Response;
    try {
      response = await this.#fetch(`${url}/v1/layout/${problem}?${search}`, request);
    } catch (error) {
      throw signal?.aborted ? error : withAddress(error, url);
    }
    if (!response.ok) throw new HaichiError(response, (await response.json().catch(() => null)) ?? {});
    const codes = response.headers.get("haichi-warnings");
    if (codes) onWarnings?.(codes.split(", "));
    return response;
  }
}
