/** A WAV file at 8 kHz. Each frame is decoded when it is first played, so no file ever holds up other audio. */
import { FRAME_SAMPLES, SAMPLE_RATE } from "../g711.js";
import { readWav, type Wav } from "../wav.js";

/** The low-pass filter is a sinc under a Hann window. It reaches this many output samples to each side. */
const REACH = 16;
const STEPS = 128;
const CUTOFF = 3700 / (SAMPLE_RATE / 2);
const KERNEL = Float32Array.from({ length: REACH * STEPS + 1 }, (_, step) => {
  const angle = (Math.PI * step) / STEPS;
  return step === 0 ? CUTOFF : (Math.sin(CUTOFF * angle) / angle) * (0.5 + 0.5 * Math.cos(angle / REACH));
});

export class Prompt {
  private readonly wav: Wav;
  private readonly samples: Int16Array;
  private readonly isDecoded: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.wav = readWav(bytes);
    const frames = Math.ceil((this.wav.length * SAMPLE_RATE) / this.wav.rate / FRAME_SAMPLES);
    this.samples = new Int16Array(frames * FRAME_SAMPLES);
    this.isDecoded = new Uint8Array(frames);
  }

  sample(index: number): number {
    const frame = Math.floor(index / FRAME_SAMPLES);
    if (this.isDecoded[frame] === 0) {
      this.isDecoded[frame] = 1;
      for (let at = frame * FRAME_SAMPLES; at < (frame + 1) * FRAME_SAMPLES; at++)
        this.samples[at] = Math.max(-32768, Math.min(32767, Math.round(this.resample(at))));
    }
    return this.samples[index] ?? 0;
  }

  private resample(index: number): number {
    const { wav } = this;
    const ratio = wav.rate / SAMPLE_RATE;
    if (ratio === 1) return index < wav.length ? wav.sample(index) : 0;
    const last = Math.min(wav.length - 1, (index + REACH) * ratio);
    let sum = 0;
    for (let at = Math.max(0, Math.ceil((index - REACH) * ratio)); at <= last; at++)
      sum += wav.sample(at) * (KERNEL[Math.round(Math.abs(at / ratio - index) * STEPS)] ?? 0);
    return sum / ratio;
  }
}
