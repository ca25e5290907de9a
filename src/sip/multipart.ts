/** Changes or removes the parts of a body (RFC 2046 §5.1, RFC 5621). What is kept is kept byte for byte. */
import { splitSdp } from "./sdp.js";
import { parameter } from "./syntax.js";

export interface Part {
  /** The whole value of its Content-Type. */
  readonly type: string;
  /** Its header lines and the empty line after them. A body of one part has none. */
  readonly head: string;
  readonly body: string;
}

/** Returns the part's body as it is to be, or nothing to remove the part. */
export type PartEditor = (part: Part) => string | undefined;

const DEEPEST = 4;

export const mediaTypeOf = (type: string): string => (type.split(";")[0] ?? "").trim().toLowerCase();

function readPart(text: string): Part {
  const gap = /^\r?\n|\r?\n\r?\n/.exec(text);
  const start = gap ? gap.index + gap[0].length : text.length;
  const head = text.slice(0, start);
  const type = /^(?:content-type|c)[ \t]*:(.*)$/im.exec(head.replace(/\r?\n[ \t]+/g, " "))?.[1];
  return { type: type?.trim() ?? "text/plain", head, body: text.slice(start) };
}

/** What stands before the first boundary and after the last belongs to no part. */
function readParts(body: string, boundary: string): Part[] {
  const parts: Part[] = [];
  for (const section of `\n${body}`.split(`\n--${boundary}`).slice(1)) {
    if (section.startsWith("--")) break;
    const start = section.indexOf("\n") + 1;
    parts.push(readPart(section.slice(start, section.endsWith("\r") ? -1 : undefined)));
  }
  return parts;
}

function withBody(part: Part, body: string): Part {
  if (body === part.body) return part;
  return { ...part, head: part.head.replace(/^(content-length[ \t]*:).*$/im, `$1 ${body.length}`), body };
}

/** Of a multipart body that cannot be read, only a session description is kept. */
function salvage({ type, body }: Part, edit: PartEditor): Part | undefined {
  const sdp = splitSdp(body, type)?.sdp;
  const head = "Content-Type: application/sdp\r\n\r\n";
  return sdp === undefined ? undefined : editParts({ type: "application/sdp", head, body: sdp }, edit);
}

/** Gives `whole` itself if nothing changes, and nothing if no part is left. A lone SDP loses its wrapping. */
export function editParts(whole: Part, edit: PartEditor, depth = 0): Part | undefined {
  if (!mediaTypeOf(whole.type).startsWith("multipart/")) {
    const body = edit(whole);
    return body === undefined ? undefined : withBody(whole, body);
  }
  const boundary = parameter(whole.type, "boundary");
  const parts = boundary && depth < DEEPEST ? readParts(whole.body, boundary) : [];
  if (parts.length === 0) return salvage(whole, edit);

  const kept = parts.flatMap((part) => editParts(part, edit, depth + 1) ?? []);
  const [first] = kept;
  if (!first) return undefined;
  const isLoneSdp = kept.length === 1 && mediaTypeOf(first.type) === "application/sdp";
  if (isLoneSdp && parts.length > 1) return first;
  const sections = kept.map(({ head, body }) => `--${boundary}\r\n${head}${body}\r\n`);
  return withBody(whole, `${sections.join("")}--${boundary}--\r\n`);
}
