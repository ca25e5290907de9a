/** The keys that one party presses, whichever way they come. */
import { keyOf, KEYS, type Key, type KeyMethod } from "../digits.js";
import { SAMPLE_RATE, type Law } from "../g711.js";
import { ToneDetector } from "./tones.js";

/** Some phones send each key in two ways. For this long after a key, only its way counts. */
const COPY_MILLISECONDS = 2000;
/** A key whose end is lost is over once nothing has come of it for this long. */
const LOST_END_MILLISECONDS = 400;

export class KeyReader {
  private held: { readonly digit: string; readonly method: KeyMethod; milliseconds: number } | undefined;
  private last: { readonly method: KeyMethod; readonly at: number } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private lastEvent = -1;
  private isEventCopy = false;
  private detector: ToneDetector | undefined;

  constructor(
    private readonly onPress: (digit: string) => void,
    private readonly onRelease: (key: Key, method: KeyMethod) => void,
  ) {}

  /** The payload of an RFC 4733 packet. Returns false if its key has come in another way already. */
  event(payload: Buffer, timestamp: number, clockRate: number): boolean {
    // Every packet of one key press has its timestamp (§2.5.1.2), and the last may come after the next press.
    const behind = (this.lastEvent - timestamp) | 0;
    if (this.lastEvent < 0 || behind < 0 || behind >= 2 * SAMPLE_RATE) {
      const digit = KEYS[payload.readUInt8(0)];
      this.lastEvent = timestamp;
      this.isEventCopy = digit !== undefined && !this.begin("rfc4733", digit);
      if (digit === undefined) this.release("rfc4733");
    }
    if (timestamp === this.lastEvent) {
      this.hold("rfc4733", (1000 * payload.readUInt16BE(2)) / clockRate);
      if (payload.readUInt8(1) & 0x80) this.release("rfc4733");
    }
    return !this.isEventCopy;
  }

  /** Returns whether the audio has a key's tones in it. */
  audio(codes: Uint8Array, law: Law): boolean {
    this.detector ??= new ToneDetector({
      begin: (digit) => this.begin("inband", digit),
      hold: (milliseconds) => this.hold("inband", milliseconds),
      release: () => this.release("inband"),
    });
    return this.detector.write(codes, law.samples);
  }

  info({ digit, milliseconds }: Key): void {
    this.begin("info", digit);
    this.hold("info", milliseconds);
    this.release("info");
  }

  private begin(method: KeyMethod, digit: string): boolean {
    const { last } = this;
    if (last && last.method !== method && performance.now() - last.at < COPY_MILLISECONDS) return false;
    if (this.held) this.release(this.held.method);
    this.held = { digit, method, milliseconds: 0 };
    this.timer = setTimeout(() => this.release(method), LOST_END_MILLISECONDS);
    this.hold(method, 0);
    this.onPress(digit);
    return true;
  }

  private hold(method: KeyMethod, milliseconds: number): void {
    if (this.held?.method !== method) return;
    this.held.milliseconds = Math.max(this.held.milliseconds, milliseconds);
    this.last = { method, at: performance.now() };
    this.timer?.refresh();
  }

  private release(method: KeyMethod): void {
    const { held } = this;
    if (held?.method !== method) return;
    clearTimeout(this.timer);
    this.held = undefined;
    this.onRelease(keyOf(held.digit, held.milliseconds), method);
  }
}
