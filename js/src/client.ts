// The typed client. `schema.ts` is generated from the service's OpenAPI document.

import type { components, paths } from "./schema.js";

/** Every type of the API by its name, such as `Schemas["FlowDrawing"]`. */
export type Schemas = components["schemas"];
export type Problem = "tree" | "hierarchy" | "flow" | "route" | "grid" | "labels";

type Operation<P extends Problem> = paths[`/v1/layout/${P}`]["post"];
export type LayoutRequest<P extends Problem> = Operation<P>["requestBody"]["content"]["application/json"];
export type Drawing<P extends Problem> = Operation<P>["responses"][200]["content"]["application/json"];
export type Query<P extends Problem> = NonNullable<Operation<P>["parameters"]["query"]>;

/** A request, or a diagram in any other format that the service reads, such as DOT or Mermaid. */
export type Body<P extends Problem> = LayoutRequest<P> | string | Blob;

export interface ClientOptions {
  /** By default the environment's `HAICHI_URL`, or else `http://127.0.0.1:8080`. */
  url?: string;
  /** By default the environment's `HAICHI_TOKEN`, if `url` is not given. */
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

export class Haichi {
  readonly #url: string;
  readonly #token?: string;
  readonly #fetch: typeof fetch;

  constructor(options: ClientOptions = {}) {
    const environment = (globalThis as { process?: { env?: Record<string, string | undefined> } }).process?.env;
    this.#url = (options.url ?? environment?.HAICHI_URL ?? "http://127.0.0.1:8080").replace(/\/$/, "");
    // The environment's token is meant for the environment's service.
    this.#token = options.token ?? (options.url === undefined ? environment?.HAICHI_TOKEN?.split(/[,\n]/)[0] : undefined);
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
    const response = await this.#fetch(`${this.#url}/v1/layout/${problem}?${search}`, {
      method: "POST",
      // Without a content type of its own, a browser sends no preflight request.
      body: typeof body === "string" || body instanceof Blob ? body : JSON.stringify(body),
      headers: this.#token ? { authorization: `Bearer ${this.#token}` } : {},
      signal,
    });
    if (!response.ok) throw new HaichiError(response, (await response.json().catch(() => null)) ?? {});
    const codes = response.headers.get("haichi-warnings");
    if (codes) onWarnings?.(codes.split(", "));
    return response;
  }
}
