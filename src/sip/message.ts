/** Reading SIP messages (RFC 3261 §7). Values stay text until something asks for their parts. */
import { isBlank, isToken, parameter, split, trim } from "./syntax.js";
import { parseAddress } from "./uri.js";

export interface Field {
  readonly name: string;
  /** The long name, in lower case. */
  readonly key: string;
  readonly value: string;
}

/** Common headers by their key: the usual spelling, and any compact form (§7.3.3, and each extension). */
const SPELLINGS = {
  "accept-contact": ["Accept-Contact", "a"],
  allow: ["Allow"],
  "allow-events": ["Allow-Events", "u"],
  "call-id": ["Call-ID", "i"],
  contact: ["Contact", "m"],
  "content-encoding": ["Content-Encoding", "e"],
  "content-length": ["Content-Length", "l"],
  "content-type": ["Content-Type", "c"],
  cseq: ["CSeq"],
  event: ["Event", "o"],
  from: ["From", "f"],
  identity: ["Identity", "y"],
  "max-forwards": ["Max-Forwards"],
  "record-route": ["Record-Route"],
  "refer-to": ["Refer-To", "r"],
  "referred-by": ["Referred-By", "b"],
  "reject-contact": ["Reject-Contact", "j"],
  "request-disposition": ["Request-Disposition", "d"],
  route: ["Route"],
  "session-expires": ["Session-Expires", "x"],
  subject: ["Subject", "s"],
  supported: ["Supported", "k"],
  to: ["To", "t"],
  "user-agent": ["User-Agent"],
  via: ["Via", "v"],
};
const KEYS = new Map(Object.entries(SPELLINGS).flatMap(([key, names]) => names.map((name) => [name, key] as const)));

export function keyOf(name: string): string {
  return KEYS.get(name) ?? KEYS.get(name.toLowerCase()) ?? name.toLowerCase();
}

const MOST_LINES = 256;
const CR = 0x0d;
const NO_VALUES: readonly string[] = [];

function tagOf(address: string): string {
  if (!address.includes(";")) return "";
  const usual = address.lastIndexOf(">;tag=");
  const tag = usual < 0 ? "" : address.slice(usual + 6);
  return isToken(tag) ? tag : (parameter(parseAddress(address).parameters, "tag") ?? "");
}

export class Message {
  readonly callId: string = "";
  readonly from: string = "";
  readonly to: string = "";
  /** The topmost. */
  readonly via: string = "";
  readonly fromTag: string;
  readonly toTag: string;
  readonly branch: string;
  /** NaN if CSeq is unreadable. */
  readonly sequence: number;
  /** Of the request, or of the request that this answers. */
  readonly method: string;
  /** Set if the message breaks the grammar. A request can then still be answered with 400. */
  problem: string | undefined;

  constructor(
    readonly text: string,
    /** 0 in a request. */
    readonly status: number,
    /** The Request-URI, or the reason phrase. */
    readonly uri: string,
    readonly fields: readonly Field[],
    readonly body: string,
  ) {
    let cseq = "";
    let singles = 0;
    for (const { key, value } of fields) {
      if (key === "call-id") this.callId = value;
      else if (key === "from") this.from = value;
      else if (key === "to") this.to = value;
      else if (key === "cseq") cseq ||= value;
      else if (key === "via" && this.via === "") this.via = value.includes(",") ? (split(value, ",")[0] ?? "") : value;
      if (key === "call-id" || key === "from" || key === "to" || key === "cseq") singles++;
    }
    const parts = /^(\d{1,10})\s+(\S+)$/.exec(cseq);
    this.sequence = parts ? Number(parts[1]) : NaN;
    this.method = parts?.[2] ?? "";
    this.fromTag = tagOf(this.from);
    this.toTag = tagOf(this.to);
    this.branch = /;\s*branch\s*=\s*([^;\s]+)/i.exec(this.via)?.[1] ?? "";
    if (singles !== 4 || !this.callId || !this.from || !this.to || !this.via)
      this.problem = "Missing Or Repeated Header";
    else if (!(this.sequence < 2 ** 32)) this.problem = "Bad CSeq";
  }

  get(key: string): string | undefined {
    for (const field of this.fields) if (field.key === key) return field.value;
    return undefined;
  }

  /** Each line's value. For headers in which a comma does not separate values. */
  lines(key: string): readonly string[] {
    let values: string[] | undefined;
    for (const field of this.fields) if (field.key === key) values = values ? [...values, field.value] : [field.value];
    return values ?? NO_VALUES;
  }

  /** Every value, whether on its own line or after a comma (§7.3.1). */
  all(key: string): readonly string[] {
    const lines = this.lines(key);
    return lines.length <= 1 && !lines[0]?.includes(",") && lines[0] !== ""
      ? lines
      : lines.flatMap((value) => split(value, ","));
  }

  /** Whether a header such as Supported lists a token. */
  lists(key: string, token: string): boolean {
    return this.all(key).some((value) => value.toLowerCase() === token);
  }

  /** The lines of these headers, to put in another message. */
  copy(...keys: readonly string[]): string {
    let lines = "";
    for (const { name, key, value } of this.fields) if (keys.includes(key)) lines += `${name}: ${value}\r\n`;
    return lines;
  }
}

/** Where the headers end, and where the body starts. */
export function endOfHead(text: string): [head: number, body: number] | undefined {
  const strict = text.indexOf("\r\n\r\n");
  const loose = text.indexOf("\n\n");
  if (loose >= 0 && (strict < 0 || loose < strict)) return [loose, loose + 2];
  return strict < 0 ? undefined : [strict, strict + 4];
}

/** Where the line that starts at `from` ends, before its CRLF or LF. -1 if it has a CR within. */
function endOfLine(text: string, from: number, limit: number): number {
  const feed = text.indexOf("\n", from);
  const end = feed < 0 || feed > limit ? limit : feed;
  const back = text.indexOf("\r", from);
  if (back < 0 || back >= end) return end;
  return back === feed - 1 ? back : -1;
}

/** These, like a lone CR, could end a line for some other parser, and so smuggle in a header. */
const CONTROL_CHARACTER = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]/;
/** A Status-Line (§7.2) or a Request-Line (§7.1). */
const START_LINE = /^(?:SIP\/2\.0 ([1-6]\d\d)(?: (.*))?|(\S+) (.*) SIP\/(\d\.\d))$/i;

/** What follows the start line, as far as it has been read. */
interface Parts {
  readonly fields: { name: string; key: string; value: string }[];
  body: string;
  problem: string | undefined;
}

/** Reads the header lines (§7.3.1). False if one has a CR within. */
function readFields(parts: Parts, text: string, startLineEnd: number, headEnd: number): boolean {
  const { fields } = parts;
  let end = startLineEnd;
  for (let rows = 0; end < headEnd && rows <= MOST_LINES; rows++) {
    const from = end + (text.charCodeAt(end) === CR ? 2 : 1);
    end = endOfLine(text, from, headEnd);
    if (end < 0) return false;

    const folded = isBlank(text.charCodeAt(from)) ? fields.at(-1) : undefined;
    if (folded) folded.value = trim(`${folded.value} ${trim(text, from, end)}`);
    else {
      const field = fieldOf(text, from, end);
      if (field) fields.push(field);
      else if (end > from) parts.problem = "Bad Header";
    }
    if (rows === MOST_LINES) parts.problem = "Too Many Headers";
  }
  return true;
}

/** Undefined unless the line is a name, a colon and a value. */
function fieldOf(text: string, from: number, end: number): Field | undefined {
  const colon = text.indexOf(":", from);
  if (colon < 0 || colon > end) return undefined;
  const name = trim(text, from, colon);
  const key = KEYS.get(name) ?? (isToken(name) ? keyOf(name) : undefined);
  if (key === undefined) return undefined;
  return { name, key, value: trim(text, colon + 1, end) };
}

/** §18.3: a datagram's surplus is dropped. One that falls short is an error, as are two lengths (RFC 4475 §3.3.9). */
function applyContentLength(parts: Parts): void {
  let isFirst = true;
  for (const { key, value } of parts.fields) {
    if (key !== "content-length") continue;
    const length = /^\d+$/.test(value) ? Number(value) : NaN;
    const fits = isFirst ? length <= parts.body.length : length === parts.body.length;
    if (fits) parts.body = parts.body.slice(0, length);
    else parts.problem = "Bad Content-Length";
    isFirst = false;
  }
}

/** Undefined if the text is not SIP at all. */
export function parseMessage(text: string): Message | undefined {
  const [headEnd, bodyStart] = endOfHead(text) ?? [text.length, text.length];
  if (CONTROL_CHARACTER.test(text.slice(0, headEnd))) return undefined;

  const startLineEnd = endOfLine(text, 0, headEnd);
  if (startLineEnd <= 0) return undefined;
  const startLine = START_LINE.exec(text.slice(0, startLineEnd));
  if (!startLine) return undefined;
  const { 1: status, 2: phrase, 3: method, 4: uri, 5: version } = startLine;

  const parts: Parts = { fields: [], body: text.slice(bodyStart), problem: undefined };
  if (!readFields(parts, text, startLineEnd, headEnd)) return undefined;
  applyContentLength(parts);

  const message = new Message(text, Number(status ?? 0), phrase ?? uri ?? "", parts.fields, parts.body);
  if (method !== undefined && (method !== message.method || !isToken(method)))
    parts.problem ??= "CSeq Does Not Match The Method";
  if (version !== undefined && version !== "2.0") parts.problem = "Version Not Supported";
  message.problem ??= parts.problem;
  return message;
}
