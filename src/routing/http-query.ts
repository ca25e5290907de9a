/** What a script may ask of an HTTP service. Live calls and simulations go by the same rules. */
import type { Gateway } from "../../schemas/gateway.js";
import { isObject, textOf, type JsonObject } from "../util/json.js";
import { isHeaderName } from "../util/script-headers.js";
import { didYouMean, quote } from "../util/words.js";

export interface HttpRequest {
  readonly url: string;
  readonly method: string;
  /** By name, in lower case. */
  readonly headers: ReadonlyMap<string, string>;
  readonly body: string | undefined;
}

const QUESTION_KEYS = ["url", "method", "headers", "body"];
const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];
/** These frame the request, or would choose another site at an allowed address. */
const FIXED_HEADER = /^(host|content-length|transfer-encoding|connection|keep-alive|upgrade|expect)$/;
/** A server that decodes the path, or drops its parameters, before it resolves `..` would leave the allowed one. */
const HIDDEN_PARENT = /(\/|%2f|%5c)(\.|%2e){2}(;|%3b|\/|%2f|%5c|$)/i;

/** At the same scheme, host and port, and at that path or below it. */
function isWithin(url: URL, allowed: URL): boolean {
  const folder = allowed.pathname.replace(/\/?$/, "/");
  return url.origin === allowed.origin && (url.pathname === allowed.pathname || url.pathname.startsWith(folder));
}

/** No complaint quotes the path or the query, which may hold a key. */
function allowedUrl(text: string, allowed: readonly string[]): string {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) throw new Error("its :url is not an http or https URL");
  const url = new URL(text);
  if (url.username !== "" || url.password !== "") throw new Error("its :url has a user or a password");
  if (HIDDEN_PARENT.test(url.pathname) || !allowed.some((each) => isWithin(url, new URL(each))))
    throw new Error(`its :url, at ${quote(url.origin)}, is not within http_query.allowed_urls`);
  return url.href;
}

function headersOf({ headers }: JsonObject): Map<string, string> {
  const given = headers ?? {};
  if (!isObject(given)) throw new Error("its :headers is not a hash");
  const read = new Map(Object.entries(given).map(([name, value]) => [name.toLowerCase(), textOf(value)]));
  for (const [name, value] of read) {
    if (!isHeaderName(name) || FIXED_HEADER.test(name)) throw new Error(`it cannot set the header ${quote(name)}`);
    if (!/^[\t -~]*$/.test(value)) throw new Error(`its header ${quote(name)} is not printable ASCII`);
  }
  return read;
}

/** Throws if the question may not be asked. */
export function httpRequestOf(query: JsonObject, settings: Gateway["http_query"]): HttpRequest {
  const unknown = Object.keys(query).find((key) => !QUESTION_KEYS.includes(key));
  if (unknown !== undefined)
    throw new Error(
      `${quote(unknown)} is not one of its keys, ${QUESTION_KEYS.join(", ")}${didYouMean(unknown, QUESTION_KEYS)}`,
    );
  const url = allowedUrl(textOf(query.url), settings.allowed_urls);
  const body = query.body ?? undefined;
  const method = textOf(query.method).toUpperCase() || (body === undefined ? "GET" : "POST");
  if (!METHODS.includes(method)) throw new Error(`its :method is not one of ${METHODS.join(", ")}`);
  if (method === "GET" && body !== undefined) throw new Error("a GET cannot have a :body");
  const headers = headersOf(query);
  if (settings.authorization !== "" && !headers.has("authorization"))
    headers.set("authorization", settings.authorization);
  if (typeof body !== "object") return { url, method, headers, body: body?.toString() };
  if (!headers.has("content-type")) headers.set("content-type", "application/json");
  return { url, method, headers, body: JSON.stringify(body) };
}
