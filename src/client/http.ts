/** One request and its reply, with each way of failing put in one line. */
import { request as plainRequest, type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import { request as secureRequest } from "node:https";
import { buffer } from "node:stream/consumers";
import { codeOf, complaintOf, faultsIn, messageOf, type Fault } from "../util/failure.js";
import { objectOf, parseJson, textOf, type JsonObject } from "../util/json.js";

export interface HttpRequest {
  readonly method: string;
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Buffer;
  readonly ca?: string | Buffer;
  readonly timeout: number;
}

export interface HttpReply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

/** No reply came. Unless it says that it could not connect, a write may still have been carried out. */
export class ConnectionError extends Error {}

export const isJson = ({ headers }: HttpReply): boolean => /^application\/json/.test(headers["content-type"] ?? "");

/** The server refused a request. */
export class ApiError extends Error {
  readonly status: number;
  readonly body: JsonObject;
  readonly errors: readonly Fault[];
  readonly warnings: readonly Fault[];

  constructor(reply: HttpReply) {
    const text = reply.body.toString();
    const body = isJson(reply) && !complaintOf(() => parseJson(text)) ? objectOf(parseJson(text)) : {};
    super(textOf(body.message) || `The reply has status ${reply.status}, and is not from Trunkline. Check the URL`);
    this.status = reply.status;
    this.body = body;
    this.errors = faultsIn(body.errors);
    this.warnings = faultsIn(body.warnings);
  }
}

/** Just under the longest text that V8 can hold. */
const LONGEST_REPLY = 500 * 2 ** 20;
/** A larger body waits for the server's leave, or a refusal would be lost in a broken pipe. */
const LONGEST_EAGER_BODY = 2 ** 20;

function explain(error: unknown, { url, method, timeout }: HttpRequest): string {
  const code = codeOf(error);
  const { origin } = url;
  const doubt = method === "GET" ? "" : "; the request may have been carried out";
  if (code === "ECONNREFUSED") return `Cannot connect to ${origin}: the connection was refused. Is the server running?`;
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return `Cannot connect to ${origin}: the host name is not known`;
  if (code === "EPROTO") return `Cannot connect to ${origin}: it does not speak HTTPS`;
  if (/CERT|UNABLE_TO_VERIFY/.test(code))
    return `Cannot connect to ${origin}: its certificate is not trusted (${messageOf(error)})`;
  if (code === "ABORT_ERR") return `${origin} did not answer within ${timeout / 1000} s${doubt}`;
  if (code === "ECONNRESET" || code === "EPIPE")
    return `${origin} closed the connection${url.protocol === "http:" ? " (does it expect https?)" : ""}${doubt}`;
  return `The request to ${origin} failed: ${messageOf(error).split("\n", 1).join("") || code}`;
}

/** Resolves to a reply that goes on. It breaks once nothing has come for `timeout`. */
export function openStream(request: HttpRequest, signal: AbortSignal | undefined): Promise<IncomingMessage> {
  const { method, url, headers, ca, timeout } = request;
  return new Promise((resolve, reject) => {
    const options = { method, headers, ca, agent: false, signal, timeout };
    const pending = (url.protocol === "https:" ? secureRequest : plainRequest)(url, options);
    const fail = (error: unknown) => reject(new ConnectionError(explain(error, request), { cause: error }));
    pending.on("timeout", () => pending.destroy(new Error(`nothing came for ${timeout / 1000} s`)));
    pending.on("error", fail).on("response", (response: IncomingMessage) => {
      const { statusCode: status = 0, headers } = response;
      if (status === 200 && headers["content-type"]?.startsWith("text/event-stream")) return resolve(response);
      buffer(response).then((body) => reject(new ApiError({ status, headers, body })), fail);
    });
    pending.end();
  });
}

export function exchange(request: HttpRequest): Promise<HttpReply> {
  const { method, url, body, ca, timeout } = request;
  const waits = body !== undefined && body.length > LONGEST_EAGER_BODY;
  const headers = {
    ...request.headers,
    ...(body && { "Content-Length": body.length }),
    ...(waits && { Expect: "100-continue" }),
  };
  return new Promise((resolve, reject) => {
    // A connection of its own: a kept one can be closed under a write, which is not safe to send again.
    const options = { method, headers, ca, agent: false, signal: AbortSignal.timeout(timeout) };
    const pending = (url.protocol === "https:" ? secureRequest : plainRequest)(url, options);
    const fail = (error: unknown) => reject(new ConnectionError(explain(error, request), { cause: error }));
    pending.on("error", fail).on("response", (response: IncomingMessage) => {
      const chunks: Buffer[] = [];
      let length = 0;
      response.on("error", fail).on("data", (chunk: Buffer) => {
        length += chunk.length;
        if (length <= LONGEST_REPLY) chunks.push(chunk);
        else pending.destroy(new Error("the reply is too large"));
      });
      response.on("end", () => {
        resolve({ status: response.statusCode ?? 0, headers: response.headers, body: Buffer.concat(chunks) });
        pending.destroy();
      });
    });
    if (waits) pending.on("continue", () => pending.end(body));
    else pending.end(body);
  });
}
