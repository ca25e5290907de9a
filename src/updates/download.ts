/** One conditional GET, within an update's limits. No message quotes the URL or a header, since either may be secret. */
import { get as getHttp, type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import { get as getHttps } from "node:https";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import type { AutomaticUpdate, UpdateRecord } from "../../schemas/automatic-update.js";
import { codeOf, Failure } from "../util/failure.js";
import { MEBIBYTE } from "../util/heap.js";

const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

export type Validators = Pick<UpdateRecord, "etag" | "last_modified">;

export interface Download {
  readonly bytes: Buffer;
  readonly contentType: string;
  readonly validators: Validators;
  /** Whether a length, chunks or a checksum showed that all of it came. */
  readonly isWhole: boolean;
}

/** The server's fault, which may well pass. */
export const badGateway = (message: string): Failure => new Failure(502, message);

const tooLarge = ({ maximum_size: size }: AutomaticUpdate) =>
  new Failure(422, `The file is larger than maximum_size, ${size} MiB`);

function credentialsOf(update: AutomaticUpdate): OutgoingHttpHeaders {
  const { user, password, authorization } = update;
  return {
    ...(user !== "" && { Authorization: `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}` }),
    ...(authorization !== "" && { [update.authorization_header]: authorization }),
  };
}

/** RFC 9110 §13.1.3: a server that knows If-None-Match ignores the date. */
const conditionsOf = ({ etag, last_modified: date }: Validators): OutgoingHttpHeaders => ({
  ...(etag !== "" && { "If-None-Match": etag }),
  ...(date !== "" && { "If-Modified-Since": date }),
});

function validatorsOf({ headers }: IncomingMessage): Validators {
  const { etag = "", date = "", "last-modified": modified = "" } = headers;
  // RFC 9110 §8.8.2.2: a file can change again within its second. One dated ahead would hide every change until then.
  const isSettled = Date.parse(date) - Date.parse(modified) >= 1000;
  return { etag, last_modified: isSettled ? modified : "" };
}

function redirectOf(from: URL, { headers: { location } }: IncomingMessage): URL {
  const to = location !== undefined && URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (!to || !/^https?:$/.test(to.protocol) || to.username !== "" || to.password !== "")
    throw badGateway("The server redirected to what is not an http or https URL without credentials");
  if (from.protocol === "https:" && to.protocol === "http:")
    throw badGateway("The server redirected from https to http");
  return to;
}

const isGzip = (bytes: Buffer) => bytes[0] === 0x1f && bytes[1] === 0x8b;

function unzip(bytes: Buffer, update: AutomaticUpdate): Promise<Buffer> {
  return promisify(gunzip)(bytes, { maxOutputLength: update.maximum_size * MEBIBYTE }).catch((error: unknown) => {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(update);
    throw badGateway("The file is gzip that is damaged or cut short");
  });
}

async function readFile(response: IncomingMessage, update: AutomaticUpdate): Promise<Download> {
  const { headers } = response;
  const limit = update.maximum_size * MEBIBYTE;
  if (Number(headers["content-length"]) > limit) throw tooLarge(update);
  if (!/^(identity|(x-)?gzip|)$/i.test(headers["content-encoding"] ?? ""))
    throw badGateway("The server sent a Content-Encoding other than gzip");
  const body: AsyncIterable<Buffer> = response;
  // A server may send a byte to a chunk, and each chunk that is kept would be an object on the heap.
  let buffer = Buffer.alloc(0);
  let length = 0;
  for await (const chunk of body) {
    if (length + chunk.length > limit) throw tooLarge(update);
    if (length + chunk.length > buffer.length)
      buffer = Buffer.concat([buffer], Math.min(limit, 2 * (length + chunk.length)));
    length += chunk.copy(buffer, length);
  }
  let bytes: Buffer = buffer.subarray(0, length);
  // RFC 9112 §8: a body that ends only with its connection cannot be told from one that was cut short.
  const isWhole = "content-length" in headers || "transfer-encoding" in headers || isGzip(bytes);
  // A .gz file may be compressed once more on its way.
  for (let layer = 0; layer < 2 && isGzip(bytes); layer++) bytes = await unzip(bytes, update);
  return { bytes, isWhole, contentType: headers["content-type"] ?? "", validators: validatorsOf(response) };
}

function refusalOf(status: number, hasLeft: boolean): Failure {
  if (status !== 401 && status !== 403) return badGateway(`The server answered ${status}`);
  const hint = hasLeft
    ? "It is not the one in url, and credentials do not follow a redirect to another"
    : "Check user and password, or authorization";
  return badGateway(`The server answered ${status}. ${hint}`);
}

async function follow(update: AutomaticUpdate, known: Validators, signal: AbortSignal): Promise<Download | undefined> {
  let url = new URL(update.url);
  const { origin } = url;
  const conditions = conditionsOf(known);
  let hasLeft = false;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    // RFC 9110 §15.4. Nor may another server send us back, with credentials, to a path of its choice.
    hasLeft ||= url.origin !== origin;
    const headers = {
      "User-Agent": "Trunkline",
      "Accept-Encoding": "gzip",
      "Cache-Control": "no-cache",
      ...conditions,
      ...(!hasLeft && credentialsOf(update)),
    };
    const get = url.protocol === "https:" ? getHttps : getHttp;
    const request = get(url, { headers, signal, agent: false, ca: update.trusted_certificates || undefined });
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request.on("response", resolve).on("error", reject);
        request.on("close", () => reject(badGateway("The server gave no answer")));
      });
      const { statusCode: status = 0 } = response;
      if (status === 304 && Object.keys(conditions).length > 0) return undefined;
      if (status === 200) return await readFile(response, update);
      if (!REDIRECTS.includes(status)) throw refusalOf(status, hasLeft);
      url = redirectOf(url, response);
    } finally {
      request.destroy();
    }
  }
  throw badGateway(`The server redirected more than ${MOST_REDIRECTS} times`);
}

function explain(code: string): string {
  if (code === "ECONNRESET") return "The connection broke before the whole file had come";
  if (/CERT|SIGNATURE/.test(code)) return `The server's certificate is not trusted (${code}). See trusted_certificates`;
  return `The request failed (${code || "no cause is known"})`;
}

/** Undefined if the server says that the file is still the `known` one. */
export async function download(
  update: AutomaticUpdate,
  known: Validators,
  signal: AbortSignal,
): Promise<Download | undefined> {
  try {
    const file = await follow(update, known, signal);
    signal.throwIfAborted();
    return file;
  } catch (error) {
    if (signal.aborted) throw badGateway(`The file did not come within timeout, ${update.timeout}`);
    throw error instanceof Failure ? error : badGateway(explain(codeOf(error)));
  }
}
