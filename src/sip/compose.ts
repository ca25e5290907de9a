/** Writing SIP messages. */
import { randomFillSync } from "node:crypto";
import type { Message } from "./message.js";
import type { Hop } from "./transport/transport.js";

/** What a message carries besides the headers that identify it. */
export interface Content {
  /** Whole lines, each ending in CRLF. */
  readonly headers?: string;
  readonly body?: string;
  /** application/sdp unless given. */
  readonly type?: string;
  /** That of a response, if not the usual one. */
  readonly phrase?: string;
}

export interface OutgoingRequest {
  readonly method: string;
  readonly uri: string;
  readonly from: string;
  readonly to: string;
  readonly callId: string;
  readonly sequence: number;
  /** Whole Route lines. */
  readonly routes?: string;
  readonly maxForwards?: number;
  readonly content: Content;
}

export const NOTHING: Content = {};

export function withHeaders(content: Content, headers: string): Content {
  return headers === ""
    ? content
    : { headers: headers + (content.headers ?? ""), body: content.body, type: content.type, phrase: content.phrase };
}

const PHRASE_LIST = `100 Trying, 180 Ringing, 181 Call Is Being Forwarded, 182 Queued, 183 Session Progress, 200 OK, 202 Accepted,
  300 Multiple Choices, 301 Moved Permanently, 302 Moved Temporarily, 400 Bad Request, 401 Unauthorized, 402 Payment Required,
  403 Forbidden, 404 Not Found, 405 Method Not Allowed, 406 Not Acceptable, 407 Proxy Authentication Required,
  408 Request Timeout, 410 Gone, 414 Request-URI Too Long, 415 Unsupported Media Type, 416 Unsupported URI Scheme,
  420 Bad Extension, 421 Extension Required, 422 Session Interval Too Small, 423 Interval Too Brief,
  428 Use Identity Header, 433 Anonymity Disallowed, 436 Bad Identity Info, 437 Unsupported Credential,
  438 Invalid Identity Header, 480 Temporarily Unavailable, 481 Call/Transaction Does Not Exist, 482 Loop Detected, 483 Too Many Hops,
  484 Address Incomplete, 486 Busy Here, 487 Request Terminated, 488 Not Acceptable Here, 489 Bad Event, 491 Request Pending,
  500 Server Internal Error, 501 Not Implemented, 502 Bad Gateway, 503 Service Unavailable, 504 Server Time-out,
  505 Version Not Supported, 513 Message Too Large, 600 Busy Everywhere, 603 Decline, 604 Does Not Exist Anywhere,
  606 Not Acceptable, 607 Unwanted, 608 Rejected`;
const PHRASES = new Map(PHRASE_LIST.split(",").map((entry) => [parseInt(entry), entry.trim().slice(4)]));

export const phraseOf = (status: number): string => PHRASES.get(status) ?? phraseOfClass(status);

function phraseOfClass(status: number): string {
  if (status < 200) return "Progress";
  return status < 300 ? "OK" : "Failure";
}

const pool = Buffer.alloc(8192);
let drawn = pool.length;

/** Hex digits that cannot be guessed (RFC 3261 §19.3). */
export function randomId(bytes: number): string {
  if (drawn + bytes > pool.length) {
    randomFillSync(pool);
    drawn = 0;
  }
  drawn += bytes;
  return pool.toString("hex", drawn - bytes, drawn);
}

export const MAGIC_COOKIE = "z9hG4bK";
export const newBranch = (): string => MAGIC_COOKIE + randomId(8);

function tail({ headers = "", body = "", type = "application/sdp" }: Content): string {
  return body === ""
    ? `${headers}Content-Length: 0\r\n\r\n`
    : `${headers}Content-Type: ${type}\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
}

export function composeRequest(request: OutgoingRequest, { listener }: Hop, branch: string): string {
  const { method, uri, from, to, callId, sequence, routes = "", maxForwards = 70 } = request;
  return (
    `${method} ${uri} SIP/2.0\r\nVia: SIP/2.0/${listener.transport} ${listener.sentBy};branch=${branch};rport\r\n` +
    `Max-Forwards: ${maxForwards}\r\n${routes}From: ${from}\r\nTo: ${to}\r\nCall-ID: ${callId}\r\nCSeq: ${sequence} ${method}\r\n${tail(request.content)}`
  );
}

/** The Via lines of a response: the request's, the first with where it really came from (RFC 3261 §18.2.1, RFC 3581 §4). */
export function viaLines(request: Message, source: Hop): string {
  let top = request.via;
  const hasRport = /;\s*rport\b/i.test(top);
  if (hasRport) top = top.replace(/;\s*rport\b(\s*=\s*\d+)?/i, `;rport=${source.port}`);
  if (hasRport || !top.includes(` ${source.address}:`))
    top = `${top.replace(/;\s*received\s*=[^;]*/i, "")};received=${source.address}`;
  let lines = `Via: ${top}\r\n`;
  const all = request.all("via");
  for (let index = 1; index < all.length; index++) lines += `Via: ${all[index]}\r\n`;
  return lines;
}

/** `toTag` is added unless the request has one (RFC 3261 §8.2.6.2). */
export function composeResponse(
  request: Message,
  vias: string,
  status: number,
  toTag: string,
  content: Content,
  phrase = content.phrase ?? phraseOf(status),
): string {
  const to = request.toTag === "" && toTag !== "" ? `${request.to};tag=${toTag}` : request.to;
  return (
    `SIP/2.0 ${status} ${phrase}\r\n${vias}From: ${request.from}\r\nTo: ${to}\r\n` +
    `Call-ID: ${request.callId}\r\nCSeq: ${request.sequence} ${request.method}\r\n${tail(content)}`
  );
}
