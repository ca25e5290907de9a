/** The parts of a workbook, which is a ZIP archive of XML. ZIP libraries unpack first and count afterwards. */
import { gunzipSync } from "node:zlib";
import { SaxesParser } from "saxes";
import { Failure } from "../../util/failure.js";
import { MEBIBYTE, needHeap } from "../../util/heap.js";
import { quote } from "../../util/words.js";

const MOST_UNPACKED = 256 * MEBIBYTE;
const CHUNK = 64 * 1024;
const DEEPEST = 64;
const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const DIRECTORY_ENTRY = Buffer.from("PK\x01\x02", "latin1");
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0]);
/** Stands for a number that is in a ZIP64 field. */
const IN_ZIP64 = 0xffffffff;
const STORED = 0;

interface Entry {
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

/** Names come without their namespace prefix. */
export interface XmlVisitor {
  readonly open: (name: string, attributes: Readonly<Record<string, string>>) => void;
  readonly text?: (text: string) => void;
  readonly close?: (name: string) => void;
}

const localName = (name: string) => name.slice(name.indexOf(":") + 1);

function zip64Numbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const length = Math.min(3, extra.readUInt16LE(at + 2) >> 3);
    return Array.from({ length }, (_, index) => Number(extra.readBigUInt64LE(at + 4 + 8 * index)));
  }
  return [];
}

function readDirectory(bytes: Buffer): Map<string, Entry> {
  const end = bytes.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new Error("its end is missing; with curl, send it by --data-binary");
  const entries = new Map<string, Entry>();
  let at = bytes.readUInt32LE(end + 16);
  // The ZIP64 record's place is in the 20 bytes before the end.
  if (at === IN_ZIP64) at = Number(bytes.readBigUInt64LE(Number(bytes.readBigUInt64LE(end - 12)) + 48));
  for (let left = bytes.readUInt16LE(end + 10); left > 0; left--) {
    if (!bytes.subarray(at, at + 4).equals(DIRECTORY_ENTRY)) break;
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const large = zip64Numbers(bytes.subarray(nameEnd, extraEnd));
    const numberAt = (place: number) =>
      bytes.readUInt32LE(place) === IN_ZIP64 ? (large.shift() ?? IN_ZIP64) : bytes.readUInt32LE(place);
    const name = bytes.toString("utf8", at + 46, nameEnd);
    entries.set(name.toLowerCase().replaceAll("\\", "/"), {
      method: bytes.readUInt16LE(at + 10),
      checksum: bytes.readUInt32LE(at + 16),
      size: numberAt(at + 24),
      packedSize: numberAt(at + 20),
      offset: numberAt(at + 42),
    });
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
  if (entries.size === 0) throw new Error("it lists no parts; with curl, send it by --data-binary");
  return entries;
}

export class Archive {
  private readonly entries: Map<string, Entry>;
  private unpacked = 0;

  constructor(private readonly bytes: Buffer) {
    this.entries = readDirectory(bytes);
  }

  has(part: string): boolean {
    return this.entries.has(part.toLowerCase());
  }

  visit(part: string, { open, text, close }: XmlVisitor): void {
    const content = this.unpack(part);
    const parser = new SaxesParser({ position: false, xmlns: false });
    let depth = 0;
    parser.on("opentag", ({ name, attributes }) => {
      if (++depth > DEEPEST) throw new Error(`${quote(part)} is nested deeper than ${DEEPEST}`);
      open(localName(name), attributes);
    });
    parser.on("closetag", ({ name }) => {
      depth--;
      close?.(localName(name));
    });
    if (text) parser.on("text", text);
    if (text) parser.on("cdata", text);
    const decoder = new TextDecoder(content[0] === 0xff ? "utf-16le" : "utf-8", { fatal: true });
    for (let at = 0; at < content.length; at += CHUNK) {
      needHeap(CHUNK * 32);
      parser.write(decoder.decode(content.subarray(at, at + CHUNK), { stream: true }));
    }
    parser.close();
  }

  private unpack(part: string): Buffer {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw new Error(`it lacks the part ${quote(part)}`);
    const { method, checksum, size, packedSize, offset } = entry;
    this.unpacked += Math.max(size, packedSize);
    if (this.unpacked > MOST_UNPACKED)
      throw new Failure(413, `A workbook may unpack to at most ${MOST_UNPACKED / MEBIBYTE} MiB; save it as CSV`);
    const start = offset + 30 + this.bytes.readUInt16LE(offset + 26) + this.bytes.readUInt16LE(offset + 28);
    const packed = this.bytes.subarray(start, start + packedSize);
    if (method === STORED) return packed;
    // Framed as gzip (RFC 1952 §2.2), the data has its checksum and size checked by zlib.
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(checksum);
    trailer.writeUInt32LE(size, 4);
    return gunzipSync(Buffer.concat([GZIP_HEADER, packed, trailer]), { maxOutputLength: size + 1 });
  }
}
