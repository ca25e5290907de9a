/**
 * Session descriptions (RFC 8866) for anchored calls. Reading keeps only what is known to say nothing of the sender's
 * network, so nothing else can reach the other leg.
 */

const DIRECTIONS = ["sendrecv", "sendonly", "recvonly", "inactive"] as const;
export type Direction = (typeof DIRECTIONS)[number];

export interface Stream {
  readonly media: string;
  /** 0 if the stream is turned down. */
  readonly port: number;
  readonly protocol: string;
  readonly formats: readonly string[];
  /** Empty if nothing is to be sent to it. */
  readonly address: string;
  /** If it is not the next port at the same address (RFC 3605). */
  readonly rtcp?: { readonly port: number; readonly address: string };
  readonly direction: Direction;
  /** It has a=direction:active, by which a party behind NAT says that it will send first. */
  readonly isActive?: boolean;
  /** Whole lines about codecs and bandwidth. */
  readonly lines: readonly string[];
  /** Whole a=crypto lines (RFC 4568). */
  readonly keys: readonly string[];
}

const HARMLESS =
  /^(b=\w+:\d+$|a=(rtpmap|fmtp|rtcp-fb|ptime|maxptime|silenceSupp|framerate|imageattr|content):|a=T38\w+)/i;
// RFC 3551 §6.
export const STATIC_NAMES = new Map(
  Object.entries({ 0: "PCMU", 3: "GSM", 4: "G723", 8: "PCMA", 9: "G722", 13: "CN", 15: "G728", 18: "G729" }),
);

function withoutReceiving(direction: string): "sendonly" | "inactive" {
  return direction.startsWith("send") ? "sendonly" : "inactive";
}

function readStream(section: string, session: string): Stream {
  const lines = section.split(/[\r\n]+/).map((line) => line.trim());
  const [media = "", ports = "", protocol = "", ...formats] = (lines[0] ?? "").slice(2).split(/ +/);
  const both = `${section}\n${session}`;
  const given = /^c=IN IP[46] ([^\s/]+)/m.exec(both)?.[1] ?? "";
  const address = given === "0.0.0.0" || given === "::" ? "" : given;
  const word = /^a=(sendrecv|sendonly|recvonly|inactive)\b/m.exec(both)?.[1];
  const direction = DIRECTIONS.find((each) => each === word) ?? "sendrecv";
  const [, rtcpPort, rtcpAddress = address] = /^a=rtcp:(\d+)(?: IN IP[46] (\S+))?/m.exec(section) ?? [];
  const port = parseInt(ports);
  return {
    media,
    port: port > 0 && port < 65536 ? port : 0,
    protocol,
    formats,
    address,
    rtcp: rtcpPort === undefined ? undefined : { port: Number(rtcpPort), address: rtcpAddress },
    // An address of 0.0.0.0 is the old way to ask for no audio (RFC 3264 §8.4).
    direction: address === "" ? withoutReceiving(direction) : direction,
    isActive: /^a=direction: ?(\w+)/im.exec(both)?.[1]?.toLowerCase() === "active" || undefined,
    lines: lines.filter((line) => HARMLESS.test(line)),
    keys: lines.filter((line) => line.startsWith("a=crypto:")),
  };
}

export function readStreams(sdp: string): Stream[] {
  const [session = "", ...sections] = sdp.split(/^(?=m=)/m);
  return sections.map((section) => readStream(section, session));
}

const connection = (address: string) => `IN ${address.includes(":") ? "IP6" : "IP4"} ${address}`;

/** The version is always 1: a leg's dialog counts it up as descriptions change. */
export function writeStreams(streams: readonly Stream[], sessionId: number): string {
  const address = streams.find((stream) => stream.port !== 0 && stream.address !== "")?.address ?? "0.0.0.0";
  const lines = ["v=0", `o=- ${sessionId} 1 ${connection(address)}`, "s=-", `c=${connection(address)}`, "t=0 0"];
  for (const stream of streams) {
    lines.push(`m=${stream.media} ${stream.port} ${stream.protocol} ${stream.formats.join(" ")}`);
    if (stream.port === 0) continue;
    if (stream.address !== address && stream.address !== "") lines.push(`c=${connection(stream.address)}`);
    // Bandwidth comes before attributes (RFC 8866 §5).
    lines.push(...stream.lines.toSorted((a, b) => Number(a.startsWith("a")) - Number(b.startsWith("a"))));
    lines.push(...stream.keys, `a=${stream.direction}`);
  }
  return `${lines.join("\r\n")}\r\n`;
}

export const isAudio = (stream: Stream): boolean => stream.media === "audio" && stream.port !== 0;
export const isSecure = (stream: Stream): boolean => stream.protocol.includes("SAVP");
export const declined = (stream: Stream): Stream => ({ ...stream, port: 0 });

/** The place of the first audio that neither an offer nor its answer has turned down, or -1. */
export const agreedAudio = (one: readonly Stream[], other: readonly Stream[]): number =>
  one.findIndex((stream, index) => isAudio(stream) && Boolean(other[index]?.port));

/** The name is in upper case. */
export function formatOf({ lines }: Stream, format: string): { name: string; rate: number } {
  const mapping = lines.find((line) => line.startsWith(`a=rtpmap:${format} `));
  const [name = STATIC_NAMES.get(format) ?? "", rate] = mapping?.split(/ +/)[1]?.split("/") ?? [];
  return { name: name.toUpperCase(), rate: Number(rate) || 8000 };
}

/** The formats that carry digits (RFC 4733). */
export const eventFormats = (stream: Stream): string[] =>
  stream.formats.filter((format) => formatOf(stream, format).name === "TELEPHONE-EVENT");

/** The first format that carries speech. */
export function codecOf(stream: Stream): { name: string; rate: number } | undefined {
  return stream.formats
    .map((format) => formatOf(stream, format))
    .find(({ name }) => name !== "TELEPHONE-EVENT" && name !== "CN");
}

/** The stream with just these formats, and no lines about others. */
export function withFormats(stream: Stream, formats: readonly string[]): Stream {
  const isKept = (line: string) => {
    const format = /^a=(?:rtpmap|fmtp|rtcp-fb):(\d+)/.exec(line)?.[1];
    return format === undefined || formats.includes(format);
  };
  return { ...stream, formats: [...new Set(formats)], lines: stream.lines.filter(isKept) };
}

/** The stream with one more format, for the sixteen keys (RFC 4733 §3.2). */
export function withEvents(stream: Stream, format: string, rate = 8000): Stream {
  const lines = [...stream.lines, `a=rtpmap:${format} telephone-event/${rate}`, `a=fmtp:${format} 0-15`];
  return { ...stream, formats: [...stream.formats, format], lines };
}
