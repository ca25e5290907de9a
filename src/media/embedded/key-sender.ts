/** Puts keys into the stream that a party gets, one after another, as RFC 4733 events or as tones. */
import { KEYS, type Key } from "../digits.js";
import { FRAME_MILLISECONDS, FRAME_SAMPLES, SAMPLE_RATE, type Law } from "../g711.js";
import type { Outlet } from "./outlet.js";
import type { Ticker, Ticking } from "./ticker.js";
import { toneSample } from "./tones.js";

const MOST_WAITING_KEYS = 64;
/** Between two keys. The end of an event is repeated meanwhile (RFC 4733 §2.5.1.4). */
const PAUSE_FRAMES = 3;
/** In -dBm0 (§2.3.4). */
const VOLUME = 10;

/** How a party takes keys in its audio stream. */
export type KeyFormat = { readonly law: Law } | { readonly eventType: number; readonly clockRate: number };

interface Sending {
  readonly digit: string;
  readonly format: KeyFormat;
  readonly frames: number;
  sent: number;
  timestamp: number;
  readonly done: ((isSent: boolean) => void) | undefined;
}

export class KeySender implements Ticking {
  private readonly queue: Sending[] = [];
  /** The timestamp after the last key and its pause, while the next follows at once. */
  private nextTimestamp: number | undefined;

  constructor(
    private readonly outlet: Outlet,
    private readonly ticker: Ticker,
  ) {}

  /** The other party's audio is held back meanwhile. */
  get isSending(): boolean {
    return this.queue.length > 0;
  }

  send({ digit, milliseconds }: Key, format: KeyFormat, done?: (isSent: boolean) => void): void {
    if (this.queue.length >= MOST_WAITING_KEYS) return done?.(false);
    const frames = Math.ceil(milliseconds / FRAME_MILLISECONDS);
    this.queue.push({ digit, format, frames, sent: 0, timestamp: 0, done });
    this.ticker.add(this);
  }

  stop(): void {
    for (const { done } of this.queue.splice(0)) done?.(false);
    this.nextTimestamp = undefined;
    this.ticker.delete(this);
  }

  tick(): void {
    const [key] = this.queue;
    if (!key) return;
    const { format } = key;
    const rate = "law" in format ? SAMPLE_RATE : format.clockRate;
    const frameLength = (rate * FRAME_MILLISECONDS) / 1000;
    if (key.sent === 0) key.timestamp = this.nextTimestamp ?? this.outlet.timestampNow(rate);
    if ("law" in format) this.sendTones(key, format.law);
    else this.sendEvent(key, format.eventType, frameLength);
    if (++key.sent < key.frames + PAUSE_FRAMES) return;
    this.nextTimestamp = key.timestamp + key.sent * frameLength;
    this.queue.shift();
    key.done?.(true);
    if (this.queue.length === 0) this.stop();
  }

  private sendTones({ digit, frames, sent, timestamp }: Sending, law: Law): void {
    const start = sent * FRAME_SAMPLES;
    const codeAt = (_code: unknown, at: number) => law.encode(sent < frames ? toneSample(digit, start + at) : 0);
    const payload = Uint8Array.from({ length: FRAME_SAMPLES }, codeAt);
    this.outlet.insertAudio({ type: law.payloadType, isMarked: sent === 0, timestamp: timestamp + start, payload });
  }

  /** RFC 4733 §2.3, §2.5.1.2. */
  private sendEvent({ digit, frames, sent, timestamp }: Sending, type: number, frameLength: number): void {
    const duration = Math.min(Math.min(sent + 1, frames) * frameLength, 0xffff);
    const end = sent >= frames ? 0x80 : 0;
    const payload = Uint8Array.of(KEYS.indexOf(digit), end | VOLUME, duration >> 8, duration);
    this.outlet.insert({ type, isMarked: sent === 0, timestamp, payload });
  }
}
