/**
 * What is left of finished transactions, kept to absorb retransmissions (timers D, J, L and M). There are tens of
 * thousands, and all last equally long, so they form a queue outside the heap, where the collector need not visit them.
 */
import { randomInt } from "node:crypto";
import type { Clock, Timer } from "../../util/clock.js";
import { quickHash } from "../../util/hash.js";
import { TRANSACTION_LIFETIME } from "./timers.js";

const SWEEP_EVERY = 250;
const BLOCK_BYTES = 2 ** 20;
const MOST_BLOCKS = 512;
const BUCKETS = 2 ** 17;

// A peer chooses the keys, but should not be able to put them all in one bucket.
const SEED = randomInt(2 ** 30);
const bucketOf = (key: string) => quickHash(key, SEED) % BUCKETS;

// An entry is these numbers, its key and its text. PREVIOUS is the position of the entry before it in its bucket.
const PREVIOUS = 0;
const KEY_LENGTH = 8;
const TEXT_LENGTH = 12;
const HEADER = 16;

/** Keys and texts have a byte for each character, like SIP on the wire. */
export class RetransmissionCache {
  /** How many keys it has. */
  size = 0;
  /** The position of each bucket's newest entry. Positions only grow, so one before `start` has expired. */
  private readonly buckets = new Float64Array(BUCKETS);
  /** The first holds `start`. */
  private blocks: Buffer[] = [];
  private start = 1;
  private end = 1;
  /** For each sweep so far, oldest first: where the queue ended, and how many keys had come since the one before. */
  private batches: { readonly end: number; readonly count: number }[] = [];
  private count = 0;
  private timer: Timer | undefined;

  constructor(private readonly clock: Clock) {}

  get(key: string): string | undefined {
    for (let position = this.buckets[bucketOf(key)] ?? 0; position >= this.start;) {
      const block = this.blocks[this.indexOf(position)];
      if (!block) break;
      const at = position % BLOCK_BYTES;
      const text = at + HEADER + block.readUInt32LE(at + KEY_LENGTH);
      if (text - at - HEADER === key.length && block.toString("latin1", at + HEADER, text) === key)
        return block.toString("latin1", text, text + block.readUInt32LE(at + TEXT_LENGTH));
      position = block.readDoubleLE(at + PREVIOUS);
    }
    return undefined;
  }

  /** When there is no room, nothing is kept, and a retransmission will look like a stray. */
  add(key: string, text: string): void {
    if (!this.append(key, text)) return;
    this.size++;
    this.count++;
  }

  /** Gives another text to a key that has been added. */
  replace(key: string, text: string): void {
    this.append(key, text);
  }

  clear(): void {
    this.timer?.cancel();
    this.timer = undefined;
    this.blocks = [];
    this.batches = [];
    this.start = this.end;
    this.size = 0;
    this.count = 0;
  }

  private indexOf(position: number): number {
    return Math.floor(position / BLOCK_BYTES) - Math.floor(this.start / BLOCK_BYTES);
  }

  private append(key: string, text: string): boolean {
    const bytes = HEADER + key.length + text.length;
    const room = BLOCK_BYTES - (this.end % BLOCK_BYTES);
    const position = bytes < room ? this.end : this.end + room;
    const index = this.indexOf(position);
    if (bytes >= BLOCK_BYTES || index >= MOST_BLOCKS) return false;
    const block = (this.blocks[index] ??= Buffer.allocUnsafeSlow(BLOCK_BYTES));
    const at = position % BLOCK_BYTES;
    const bucket = bucketOf(key);
    block.writeDoubleLE(this.buckets[bucket] ?? 0, at + PREVIOUS);
    block.writeUInt32LE(key.length, at + KEY_LENGTH);
    block.writeUInt32LE(text.length, at + TEXT_LENGTH);
    block.write(key + text, at + HEADER, "latin1");
    this.buckets[bucket] = position;
    this.end = position + bytes;
    this.timer ??= this.clock.after(SWEEP_EVERY, () => this.sweep());
    return true;
  }

  private sweep(): void {
    this.batches.push({ end: this.end, count: this.count });
    this.count = 0;
    const expired = this.batches.length > TRANSACTION_LIFETIME / SWEEP_EVERY ? this.batches.shift() : undefined;
    if (expired) {
      this.blocks.splice(0, this.indexOf(expired.end));
      this.start = expired.end;
      this.size -= expired.count;
    }
    if (this.start === this.end) this.clear();
    else this.timer = this.clock.after(SWEEP_EVERY, () => this.sweep());
  }
}
