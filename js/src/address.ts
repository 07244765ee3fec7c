// Where the service is, for a client that was given no `url`.

/** Where `haichi serve` listens by default. */
const LOCAL_SERVICE = "http://127.0.0.1:8080";

/** What a page, a worker or Node.js may have. */
interface Globals {
  HAICHI_URL?: unknown;
  location?: { href: string };
  process?: { env?: Record<string, string | undefined> };
}

export interface Address {
  url: string;
  token?: string;
}

/** Looked up at each call, since a library may make its client before the page has set the address. */
export function defaultAddress(): Address {
  const globals = globalThis as Globals;
  if (typeof globals.HAICHI_URL === "string") return { url: globals.HAICHI_URL };

  // The environment's token is meant for the environment's service.
  const environment = globals.process?.env;
  const token = environment?.HAICHI_TOKEN?.split(/[,\n]/)[0];
  if (environment?.HAICHI_URL !== undefined) return { url: environment.HAICHI_URL, token };

  if (globals.location && !isOnThisMachine(globals.location.href)) {
    throw new Error(
      'haichi: this page has no address for the layout service. Pass `url`, or set `globalThis.HAICHI_URL = "https://…"` before the first layout.',
    );
  }
  return { url: LOCAL_SERVICE, token };
}

/** On any other page, the local service would be one on the visitor's machine. */
function isOnThisMachine(page: string): boolean {
  // A worker that was made from a blob has its maker's origin after that prefix.
  const address = page.replace(/^blob:/, "");
  // These do not tell where they came from.
  if (/^(about:|data:|null\/)/.test(address)) return false;
  const { protocol, hostname } = new URL(address);
  // A file, or a desktop app's own scheme.
  if (protocol !== "http:" && protocol !== "https:") return true;
  return /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1\])$/.test(hostname);
}
