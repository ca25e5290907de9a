/** Keys as pairs of tones in audio (ITU-T Q.23), made and recognized. */
import { SAMPLE_RATE } from "../g711.js";

const ROWS = [697, 770, 852, 941];
const COLUMNS = [1209, 1336, 1477, 1633];
const KEYPAD = "123A456B789C*0#D";

/** Each tone at about -10 dBm0. */
const AMPLITUDE = 7200;

/** The sample that is `position` samples into a key's tones. */
export function toneSample(digit: string, position: number): number {
  const place = KEYPAD.indexOf(digit);
  const wave = (hertz = 0) => Math.sin((2 * Math.PI * hertz * position) / SAMPLE_RATE);
  return Math.round(AMPLITUDE * (wave(ROWS[place >> 2]) + wave(COLUMNS[place & 3])));
}

/** Long enough to tell the rows apart, and short enough for two whole blocks to lie within any tone of 40 ms. */
const BLOCK_SAMPLES = 102;
const BLOCK_MILLISECONDS = (1000 * BLOCK_SAMPLES) / SAMPLE_RATE;
/** The mean square of a tone at about -33 dBm0. */
const LEAST_POWER = 130_000;
/** How much stronger the row may be than the column (10 dB), and the column than the row (7 dB). */
const MOST_ROW_TWIST = 10;
const MOST_COLUMN_TWIST = 5;
/** The share of a block's power that the two tones must have. Speech has more in it. */
const LEAST_PURITY = 0.72;
/** A key begins after this many blocks with it, and ends after this many without. A shorter break is a fault of the line. */
const BLOCKS_TO_BEGIN = 2;
const BLOCKS_TO_END = 3;

/** The mean square of the tone at `hertz`, by Goertzel's algorithm. */
function powerAt(block: Float64Array, hertz: number): number {
  const factor = 2 * Math.cos((2 * Math.PI * hertz) / SAMPLE_RATE);
  let last = 0;
  let before = 0;
  for (const sample of block) {
    const next = sample + factor * last - before;
    before = last;
    last = next;
  }
  return (2 * (last * last + before * before - factor * last * before)) / block.length ** 2;
}

function strongest(block: Float64Array, pitches: readonly number[]): { index: number; power: number } {
  const powers = pitches.map((hertz) => powerAt(block, hertz));
  const power = Math.max(...powers);
  return { index: powers.indexOf(power), power };
}

function digitIn(block: Float64Array): string | undefined {
  const total = block.reduce((sum, sample) => sum + sample * sample, 0) / block.length;
  if (total < LEAST_POWER) return undefined;
  const row = strongest(block, ROWS);
  const column = strongest(block, COLUMNS);
  if (Math.min(row.power, column.power) < LEAST_POWER || row.power + column.power < LEAST_PURITY * total)
    return undefined;
  if (row.power > MOST_ROW_TWIST * column.power || column.power > MOST_COLUMN_TWIST * row.power) return undefined;
  return KEYPAD[4 * row.index + column.index];
}

export interface KeyListener {
  begin(digit: string): void;
  /** The key has been down for this long. */
  hold(milliseconds: number): void;
  release(): void;
}

export class ToneDetector {
  private readonly block = new Float64Array(BLOCK_SAMPLES);
  private filled = 0;
  /** What the latest blocks had, and how many of them. */
  private latest: string | undefined;
  private run = 0;
  private held: { readonly digit: string; blocks: number; misses: number } | undefined;

  constructor(private readonly listener: KeyListener) {}

  /** Returns whether this audio has a key in it, or what may be the start of one. */
  write(codes: Uint8Array, samples: Int16Array): boolean {
    let hasKey = this.held?.misses === 0;
    for (const code of codes) {
      this.block[this.filled++] = samples[code] ?? 0;
      if (this.filled < BLOCK_SAMPLES) continue;
      this.filled = 0;
      const digit = digitIn(this.block);
      hasKey ||= digit !== undefined;
      this.advance(digit);
    }
    return hasKey;
  }

  private advance(digit: string | undefined): void {
    const { held, listener } = this;
    this.run = digit === this.latest ? this.run + 1 : 1;
    this.latest = digit;
    if (held) {
      held.blocks++;
      held.misses = digit === held.digit ? 0 : held.misses + 1;
      if (held.misses === 0) listener.hold(held.blocks * BLOCK_MILLISECONDS);
      if (held.misses < BLOCKS_TO_END) return;
      this.held = undefined;
      listener.release();
    }
    if (digit === undefined || this.run < BLOCKS_TO_BEGIN) return;
    this.held = { digit, blocks: this.run, misses: 0 };
    listener.begin(digit);
  }
}
