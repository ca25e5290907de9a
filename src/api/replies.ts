import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { TooManyFailures } from "../access/throttle.js";
import { Failure } from "../util/failure.js";
import { isDiskFull } from "../util/files.js";
import { HeapFull } from "../util/heap.js";
import { silent, type Log } from "../util/log.js";
import { digestOf, etagOf, isFresh } from "./etags.js";
import { replyText } from "./reply-text.js";
import { MethodNotAllowed, type Reply } from "./request.js";
import { Busy, uploads } from "./uploads.js";

/** The reply to whatever a handler threw. Only a Failure's own words reach the client. */
export function failureReply(error: unknown, log: Log): Reply {
  if (isDiskFull(error)) return failureReply(new Failure(507, "The disk is full"), log);
  if (error instanceof HeapFull && uploads.hasSeveral()) return failureReply(new Busy(), log);
  if (!(error instanceof Failure)) {
    log("error", `A request failed: ${error instanceof Error ? error.stack : String(error)}`);
    return failureReply(new Failure(500, "The server failed. Its log has the details"), log);
  }
  const headers: Record<string, string> = {};
  if (error instanceof MethodNotAllowed) headers.Allow = error.allowed.join(", ");
  if (error instanceof TooManyFailures || error instanceof Busy)
    headers["Retry-After"] = String(error.retryAfterSeconds);
  // The rest of the body is not worth receiving, and a barred address is owed no open connection.
  if (error.status === 413 || error.status === 403) headers.Connection = "close";
  const { status, message, errors, warnings } = error;
  return { status, headers, body: { message, errors, warnings: warnings.length > 0 ? warnings : undefined } };
}

export function send(request: IncomingMessage, response: ServerResponse, reply: Reply): void {
  const { body, stream, headers } = reply;
  let { status = 200 } = reply;
  let content: string | Buffer | undefined;
  try {
    content = body === undefined || Buffer.isBuffer(body) ? body : replyText(body);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return send(request, response, failureReply(error, silent));
  }
  const all: Record<string, string | number> = {
    "Content-Type": "application/json; charset=utf-8",
    "Cache-Control": "private, no-cache",
    "X-Content-Type-Options": "nosniff",
    ...headers,
  };
  if (status === 200 && content !== undefined && !all.ETag && (request.method === "GET" || request.method === "HEAD")) {
    const etag = etagOf(digestOf(content));
    all.ETag = etag;
    if (isFresh(request, etag)) {
      status = 304;
      content = undefined;
    }
  }
  // A browser would put its own dialog over the portal's login page.
  if (status === 401 && !request.headers["x-requested-with"]) all["WWW-Authenticate"] = 'Basic realm="Trunkline"';
  if (content !== undefined) all["Content-Length"] = Buffer.byteLength(content);
  response.writeHead(status, all);
  // A stream that fails breaks the connection, so that no client takes the part for the whole.
  if (stream && request.method !== "HEAD") pipeline(stream, response).catch(() => undefined);
  else response.end(content);
}
