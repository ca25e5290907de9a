/** A jitter buffer: audio goes in by timestamp, and comes out a frame at a time, with silence for what is missing. */
import { FRAME_SAMPLES } from "../g711.js";

export class Playout {
  private readonly ring: Int16Array;
  /** Positions count samples since the start. */
  private next = 0;
  private written = 0;
  private latest: { ssrc: number; timestamp: number; position: number } | undefined;

  /** In frames: how long audio is held at first, and at most. */
  constructor(
    private readonly delay: number,
    capacity: number,
  ) {
    this.ring = new Int16Array(capacity * FRAME_SAMPLES);
  }

  get isEmpty(): boolean {
    return this.written <= this.next;
  }

  write(ssrc: number, timestamp: number, samples: Int16Array): void {
    const { ring, latest, next } = this;
    const ahead = latest?.ssrc === ssrc ? (timestamp - latest.timestamp) | 0 : Infinity;
    let position = (latest?.position ?? 0) + ahead;
    const fits = position >= next && position + samples.length <= next + ring.length;
    const isLate = ahead < 0 && ahead > -ring.length;
    if (!fits && isLate) return;
    // A new source, a pause, or clocks that have drifted apart.
    if (!fits) position = next + this.delay * FRAME_SAMPLES;
    if (!isLate) this.latest = { ssrc, timestamp, position };
    const start = position % ring.length;
    const room = ring.length - start;
    ring.set(samples.length <= room ? samples : samples.subarray(0, room), start);
    if (samples.length > room) ring.set(samples.subarray(room));
    this.written = Math.max(this.written, position + samples.length);
  }

  read(into: Int16Array): void {
    const start = this.next % this.ring.length;
    into.set(this.ring.subarray(start, start + FRAME_SAMPLES));
    this.ring.fill(0, start, start + FRAME_SAMPLES);
    this.next += FRAME_SAMPLES;
  }
}
