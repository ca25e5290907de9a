/** The few things that signalling needs of SDP (RFC 8866). They edit lines in place, so that the rest passes untouched. */
import { randomId, type Content } from "./compose.js";
import { STATIC_CODECS } from "./sdp-streams.js";
import { parameter } from "./syntax.js";

/** The SDP in a body, and what surrounds it if the body is multipart. */
export function splitSdp(
  body = "",
  type = "application/sdp",
): { before: string; sdp: string; after: string } | undefined {
  if (body === "") return undefined;
  if (type === "application/sdp" || /^application\/sdp\b/i.test(type)) return { before: "", sdp: body, after: "" };
  const part = /^multipart\//i.test(type)
    ? /^content-type:[ \t]*application\/sdp\b.*\r?\n(?:.+\r?\n){0,8}\r?\n/im.exec(body)
    : null;
  if (!part) return undefined;
  const start = part.index + part[0].length;
  const end = body.indexOf("\r\n--", start);
  return end < 0 ? undefined : { before: body.slice(0, start), sdp: body.slice(start, end), after: body.slice(end) };
}

/** "" if the message has none. */
export function sdpOf(message: { readonly body: string; get(key: string): string | undefined }): string {
  return message.body === "" ? "" : (splitSdp(message.body, message.get("content-type") ?? "")?.sdp ?? "");
}

/** `content` with its SDP, or "" if it has none, put through `change`. */
export function changeSdp(content: Content, change: (sdp: string) => string): Content {
  const present = splitSdp(content.body, content.type)?.sdp ?? "";
  const sdp = change(present);
  return sdp === present ? content : withSdp(content, sdp);
}

/** `content` with `sdp` as its SDP, or with none if that is "". Any other body is kept beside it. */
export function withSdp(content: Content, sdp: string): Content {
  const { headers, body = "", type = "" } = content;
  const parts = splitSdp(body, content.type);
  if (parts && sdp !== "") return { headers, type: content.type, body: parts.before + sdp + parts.after };
  if (body === "" || parts?.before === "") return { headers, body: sdp };
  if (parts) {
    const rest = parts.before.slice(0, parts.before.lastIndexOf("\n--") + 1) + parts.after.slice(2);
    const isEmpty = /^--.*--\s*$/.test(rest);
    return isEmpty ? { headers } : { headers, type, body: rest };
  }
  if (sdp === "") return content;
  const given = /^multipart\/mixed\b/i.test(type) ? parameter(type, "boundary")?.replaceAll('"', "") : undefined;
  const boundary = given ?? randomId(8);
  const part = `--${boundary}\r\nContent-Type: application/sdp\r\n\r\n${sdp}\r\n`;
  if (given) return { headers, type, body: part + body.slice(Math.max(0, body.indexOf(`--${given}`))) };
  const other = `--${boundary}\r\nContent-Type: ${type}\r\n\r\n${body}\r\n--${boundary}--\r\n`;
  return { headers, type: `multipart/mixed;boundary=${boundary}`, body: part + other };
}

/** An answer that turns down every stream of an offer (RFC 3264 §6). */
export function decline(offer: string): string {
  if (offer === "") return "";
  const streams = [...offer.matchAll(/^m=(\S+) \S+ (\S+ \S+)/gm)].map(
    ([, media, formats]) => `m=${media} 0 ${formats}\r\n`,
  );
  return `v=0\r\no=- 0 0 IN IP4 0.0.0.0\r\ns=-\r\nc=IN IP4 0.0.0.0\r\nt=0 0\r\n${streams.join("")}`;
}

const ORIGIN = /^o=(\S+ \S+) (\d{1,30}) (.*)$/m;

/** Whether the two say the same, whatever their origin lines. */
export function isSameSession(one: string, other: string): boolean {
  return one === other || one.replace(ORIGIN, "") === other.replace(ORIGIN, "");
}

/**
 * Makes `next` a further version of the session that `previous` described. A peer must see one origin, whose version
 * rises by one with each change (RFC 3264 §8), also when a transfer has changed who is speaking.
 */
export function continueSession(previous: string, next: string): string {
  const origin = previous === next ? null : ORIGIN.exec(previous);
  if (!origin) return next;
  const isSame = isSameSession(previous, next);
  return next.replace(ORIGIN, () => `o=${origin[1]} ${BigInt(origin[2] ?? 0) + (isSame ? 0n : 1n)} ${origin[3]}`);
}

const AUXILIARY_FORMATS = ["TELEPHONE-EVENT", "CN"];

export interface CodecPolicy {
  /** In upper case, best first. */
  readonly codecs: readonly string[];
  readonly restricts: boolean;
  readonly prefers: boolean;
}

function filterStream(stream: string, { codecs, restricts, prefers }: CodecPolicy): string | undefined {
  const [first, head, formats] = /^(m=audio [1-9]\S* \S+) ([\d ]+)/.exec(stream) ?? [];
  if (first === undefined || formats === undefined) return stream;
  const mapped = new Map(
    [...stream.matchAll(/^a=rtpmap:(\d+) ([^/\s]+)/gm)].map(([, type, name = ""]) => [type, name.toUpperCase()]),
  );
  const nameOf = (type: string) => mapped.get(type) ?? STATIC_CODECS.get(type) ?? "";
  const rank = (type: string) => (codecs.includes(nameOf(type)) ? codecs.indexOf(nameOf(type)) : codecs.length);
  const kept = formats
    .trim()
    .split(/ +/)
    .filter((type) => !restricts || rank(type) < codecs.length || AUXILIARY_FORMATS.includes(nameOf(type)));
  if (kept.every((type) => AUXILIARY_FORMATS.includes(nameOf(type)))) return undefined;
  if (prefers) kept.sort((a, b) => rank(a) - rank(b));
  const rest = stream
    .slice(first.length)
    .replace(/^a=(?:rtpmap|fmtp|rtcp-fb):(\d+) .*\r?\n?/gm, (row, type: string) => (kept.includes(type) ? row : ""));
  return `${head} ${kept.join(" ")}${rest}`;
}

/** Undefined if an audio stream would be left without a codec. */
export function filterCodecs(offer: string, policy: CodecPolicy): string | undefined {
  if (policy.codecs.length === 0) return offer;
  const streams = offer.split(/^(?=m=)/m).map((stream) => filterStream(stream, policy));
  return streams.includes(undefined) ? undefined : streams.join("");
}

/** Where the first live audio stream is to be sent, and its first codec. */
export function audioOf(sdp: string): { address: string; port: number; codec: string } | undefined {
  const [session = "", ...streams] = sdp.split(/^(?=m=)/m);
  const stream = streams.find((each) => /^m=audio [1-9]/.test(each));
  const [, port, type = ""] = /^m=audio (\d+)(?:\/\d+)? \S+ (\d*)/.exec(stream ?? "") ?? [];
  if (stream === undefined || port === undefined) return undefined;
  const address = /^c=IN IP[46] ([^\s/]+)/m.exec(`${stream}\n${session}`)?.[1] ?? "";
  const mapped = [...stream.matchAll(/^a=rtpmap:(\d+) ([^/\s]+)/gm)].find((row) => row[1] === type);
  return { address, port: Number(port), codec: mapped?.[2] ?? STATIC_CODECS.get(type) ?? "" };
}
