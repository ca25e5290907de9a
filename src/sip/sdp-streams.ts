/** An SDP's media descriptions (RFC 8866 §5.14), as text. A stream is its m= line and the lines under it. */

// RFC 3551 §6.
export const STATIC_CODECS: ReadonlyMap<string, string> = new Map(
  Object.entries({ 0: "PCMU", 3: "GSM", 4: "G723", 8: "PCMA", 9: "G722", 13: "CN", 15: "G728", 18: "G729" }),
);

export interface Sections {
  readonly session: string;
  readonly streams: readonly string[];
}

/** Each section ends with a line break, so that they can be joined in any order. */
export function sectionsOf(sdp: string): Sections {
  const [session = "", ...streams] = `${sdp.trimEnd()}\r\n`.split(/^(?=m=)/m);
  return { session, streams };
}

export function mediaLineOf(stream: string): { media: string; port: string; protocol: string; formats: string[] } {
  const [media = "", port = "0", protocol = "", ...formats] = /^m=(.*)/.exec(stream)?.[1]?.trim().split(/ +/) ?? [];
  return { media, port, protocol, formats };
}

export const isLive = (stream: string): boolean => parseInt(mediaLineOf(stream).port) > 0;

/** RFC 3264 §6, §8.2. */
export function declinedStream(stream: string): string {
  const { media, protocol, formats } = mediaLineOf(stream);
  return `m=${media} 0 ${protocol} ${formats[0] ?? "0"}\r\n`;
}

/** What each format that has an a=rtpmap stands for, such as "OPUS/48000". */
export function mappedFormats(stream: string): Map<string, string> {
  const rows = [...stream.matchAll(/^a=rtpmap:(\d+) +([^/\s]+\/\d+)/gm)];
  return new Map(rows.map(([, format = "", encoding = ""]) => [format, encoding.toUpperCase()]));
}

/** What each format stands for, in the order of the m= line. */
export function encodingsOf(stream: string): Map<string, string> {
  const mapped = mappedFormats(stream);
  const encodingOf = (format: string) =>
    mapped.get(format) ?? `${STATIC_CODECS.get(format) ?? format.toUpperCase()}/8000`;
  return new Map(mediaLineOf(stream).formats.map((format) => [format, encodingOf(format)]));
}

export const isTelephoneEvent = (encoding: string): boolean => encoding.startsWith("TELEPHONE-EVENT/");

/** Digits and comfort noise are of no use by themselves. */
export const isCodec = (encoding: string): boolean => !isTelephoneEvent(encoding) && !encoding.startsWith("CN/");

/** The stream with only the formats that are keys of `numbers`, each under its value. */
export function withFormats(stream: string, numbers: ReadonlyMap<string, string>): string {
  const { media, port, protocol } = mediaLineOf(stream);
  return stream
    .replace(/^m=.*/, () => `m=${media} ${port} ${protocol} ${[...numbers.values()].join(" ")}`)
    .replace(/^(a=(?:rtpmap|fmtp|rtcp-fb):)(\d+)( .*\r?\n)/gm, (_row, name: string, format: string, rest: string) => {
      const number = numbers.get(format);
      return number === undefined ? "" : name + number + rest;
    });
}

export function directionOf(stream: string, session: string): string {
  return /^a=(sendrecv|sendonly|recvonly|inactive)\b/m.exec(stream + session)?.[1] ?? "sendrecv";
}

/** Where the stream is to be sent, or "" if it is turned down. */
export function destinationOf(stream: string, session: string): string {
  if (!isLive(stream)) return "";
  return `${/^c=IN IP[46] ([^\s/]+)/m.exec(stream + session)?.[1] ?? ""} ${mediaLineOf(stream).port}`;
}
