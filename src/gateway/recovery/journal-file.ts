/** One file of the journal of calls. It ends in spaces that later lines overwrite, so they need no room on the disk. */
import { closeSync, constants, fstatSync, fsyncSync, openSync, writeSync } from "node:fs";
import { tamperingOf, type Identity } from "../../cdr/tampering.js";
import { PRIVATE } from "../../util/files.js";

const SPACE = 0x20;
const SPACES = Buffer.alloc(128 * 1024, SPACE);

/** The part of a file's content that holds lines. */
export function withoutReserve(content: Buffer): Buffer {
  let end = content.length;
  while (content[end - 1] === SPACE) end--;
  return content.subarray(0, end);
}

export class JournalFile {
  /** The NAPs that its lines describe. */
  readonly naps = new Set<string>();
  private readonly descriptor: number;
  private readonly identity: Identity;
  /** With the reserve. */
  private length: number;

  /** `size` is where the lines end. */
  constructor(
    readonly path: string,
    public size = 0,
  ) {
    this.descriptor = openSync(path, constants.O_WRONLY | constants.O_CREAT, PRIVATE);
    const stats = fstatSync(this.descriptor);
    this.identity = stats;
    this.length = stats.size;
  }

  tampering(): string | undefined {
    return tamperingOf(this.path, this.identity, this.length);
  }

  /** Throws unless this many bytes are set aside. */
  reserve(bytes: number): void {
    while (this.length - this.size < bytes) this.grow();
  }

  /** Throws unless the disk has room. */
  grow(): void {
    this.writeAt(this.length, SPACES);
  }

  /** After a failure the next line takes the same place. With an end on each side, no torn line spoils another. */
  append(line: string): void {
    const bytes = Buffer.from(`\n${line}\n`);
    this.writeAt(this.size, bytes);
    this.size += bytes.length;
  }

  sync(): void {
    fsyncSync(this.descriptor);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private writeAt(position: number, bytes: Buffer): void {
    for (let done = 0; done < bytes.length;) {
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, position + done);
      this.length = Math.max(this.length, position + done);
    }
  }
}
