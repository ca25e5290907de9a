/** The lines of a record file of any size: plain or gzipped, in UTF-8 or UTF-16. */
import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { createInterface } from "node:readline";
import { PassThrough, pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import iconv from "iconv-lite";

/** As bytes, so that a line in another encoding is a fault of that line alone. */
export async function* linesOf(path: string): AsyncGenerator<Buffer> {
  const file = await open(path);
  const { buffer: head } = await file.read(Buffer.alloc(2), 0, 2, 0).finally(() => file.close());
  const isGzip = head[0] === 0x1f && head[1] === 0x8b;
  const isUtf16 = head.some((byte) => byte === 0 || byte === 0xff);
  const input = new PassThrough();
  // An error destroys `input`, and so reaches whoever reads the lines.
  pipeline(
    createReadStream(path),
    isGzip ? createGunzip() : new PassThrough(),
    iconv.decodeStream(isUtf16 ? "utf16" : "latin1"),
    input,
    () => undefined,
  );
  for await (const line of createInterface({ input, crlfDelay: Infinity }))
    yield Buffer.from(line, isUtf16 ? "utf8" : "latin1");
}

/** Throws rather than lose the letters of a name. */
export function textIn(line: Buffer): string {
  if (!isUtf8(line)) throw new Error("it is not UTF-8; save the file as UTF-8");
  return line.toString();
}
