/** A log of fixed size outside the JavaScript heap, in which new entries overwrite the oldest. */

/** Where a chain starts. Real positions only grow, so that of an overwritten entry is never taken for another's. */
export const NOWHERE = -1;
/** Stands for an entry that has been overwritten. */
export const LOST = -2;

export interface Entry {
  /** The entry before it in its chain. */
  readonly previous: number;
  /** The end of another chain that hangs from it. */
  readonly child: number;
  readonly time: number;
  readonly head: string;
  readonly text: string;
}

const PREVIOUS = 0;
const CHILD = 8;
const TIME = 16;
const HEAD_LENGTH = 24;
const TEXT_LENGTH = 28;
const HEADER = 32;

export class Ring {
  private bytes = Buffer.alloc(0);
  private view = new DataView(this.bytes.buffer);
  private start = 0;
  private end = 0;

  /** A new size empties it. Memory is only taken up as it is written. */
  resize(size: number): void {
    if (size === this.bytes.length) return;
    this.bytes = Buffer.allocUnsafeSlow(size);
    this.view = new DataView(this.bytes.buffer);
    this.start = this.end;
  }

  /** `head` and `text` have a byte for each character, like SIP on the wire. Returns the entry's position. */
  append(previous: number, time: number, head: string, text: string): number {
    const { bytes, view } = this;
    const size = HEADER + head.length + text.length;
    if (size > bytes.length) return previous;
    let at = this.end % bytes.length;
    if (at + size > bytes.length) {
      this.end = this.end + bytes.length - at;
      at = 0;
    }
    view.setFloat64(at + PREVIOUS, previous);
    view.setFloat64(at + CHILD, NOWHERE);
    view.setFloat64(at + TIME, time);
    view.setUint32(at + HEAD_LENGTH, head.length);
    view.setUint32(at + TEXT_LENGTH, text.length);
    bytes.write(head, at + HEADER, "latin1");
    bytes.write(text, at + HEADER + head.length, "latin1");
    this.end += size;
    return this.end - size;
  }

  has(position: number): boolean {
    return position >= this.start && position >= this.end - this.bytes.length;
  }

  setChild(position: number, child: number): void {
    if (this.has(position)) this.view.setFloat64((position % this.bytes.length) + CHILD, child);
  }

  /** Newest first, as far back as is left. Entries may be appended between steps. */
  *chain(position: number): Generator<Entry> {
    while (this.has(position)) {
      const { bytes, view } = this;
      const at = position % bytes.length;
      const text = at + HEADER + view.getUint32(at + HEAD_LENGTH);
      position = view.getFloat64(at + PREVIOUS);
      yield {
        previous: position,
        child: view.getFloat64(at + CHILD),
        time: view.getFloat64(at + TIME),
        head: bytes.toString("latin1", at + HEADER, text),
        text: bytes.toString("latin1", text, text + view.getUint32(at + TEXT_LENGTH)),
      };
    }
  }
}
