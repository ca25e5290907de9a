import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { setImmediate as nextTurn } from "node:timers/promises";
import { TooManyFailures } from "../access/throttle.js";
import type { Eventually } from "../util/async.js";
import { Failure } from "../util/failure.js";
import { isDiskFull } from "../util/files.js";
import { HeapFull } from "../util/heap.js";
import type { Json } from "../util/json.js";
import { isShort } from "../util/json-pieces.js";
import type { Log } from "../util/log.js";
import { PIECE, slicesOf } from "../util/long-text.js";
import { inTurns } from "../util/steps.js";
import { digestInSteps, digestOf, etagOf, isFresh } from "./etags.js";
import { replyBytes } from "./reply-text.js";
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

export function send(request: IncomingMessage, response: ServerResponse, reply: Reply, log: Log): Eventually<void> {
  const { body } = reply;
  if (body === undefined) return write(request, response, reply, undefined);
  if (Buffer.isBuffer(body) ? body.length > PIECE : !isShort(body))
    return sendLong(request, response, reply, body, log);
  write(request, response, reply, Buffer.isBuffer(body) ? body : `${JSON.stringify(body)}\n`);
}

const needsEtag = ({ method }: IncomingMessage, { status = 200, headers }: Reply) =>
  status === 200 && !headers?.ETag && (method === "GET" || method === "HEAD");

async function sendLong(
  request: IncomingMessage,
  response: ServerResponse,
  reply: Reply,
  body: Json | Buffer,
  log: Log,
): Promise<void> {
  let content: Buffer;
  try {
    content = Buffer.isBuffer(body) ? body : await inTurns(replyBytes(body));
  } catch (error) {
    return send(request, response, failureReply(error, log), log);
  }
  const digest = needsEtag(request, reply) ? await inTurns(digestInSteps(content)) : undefined;
  write(request, response, { ...reply, stream: paced(content) }, content, digest);
}

/** A client that reads as fast as we write never makes a write wait, and TLS encrypts each write at once. */
async function* paced(content: Buffer): AsyncGenerator<Buffer> {
  for (const slice of slicesOf(content)) {
    yield slice;
    await nextTurn();
  }
}

function write(
  request: IncomingMessage,
  response: ServerResponse,
  reply: Reply,
  content: string | Buffer | undefined,
  digest?: string,
): void {
  const { status = 200, stream, headers } = reply;
  const all: Record<string, string | number> = {
    "Content-Type": "application/json; charset=utf-8",
    "Cache-Control": "private, no-cache",
    "X-Content-Type-Options": "nosniff",
    ...headers,
  };
  if (content !== undefined && needsEtag(request, reply)) {
    const etag = etagOf(digest ?? digestOf(content));
    all.ETag = etag;
    if (isFresh(request, etag)) return void response.writeHead(304, all).end();
  }
  // A browser would put its own dialog over the portal's login page.
  if (status === 401 && !request.headers["x-requested-with"]) all["WWW-Authenticate"] = 'Basic realm="Trunkline"';
  if (content !== undefined) all["Content-Length"] = Buffer.byteLength(content);
  response.writeHead(status, all);
  // A stream that fails breaks the connection, so that no client takes the part for the whole.
  if (stream && request.method !== "HEAD") pipeline(stream, response).catch(() => undefined);
  else response.end(content);
}
