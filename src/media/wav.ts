/** WAV files. Reading one looks only at its headers, so it takes no time whatever the size. */
import { A_LAW, MU_LAW, SAMPLE_RATE } from "./g711.js";

export interface Wav {
  readonly rate: number;
  /** In samples of one channel. */
  readonly length: number;
  /** The mean of the channels, on a 16-bit scale. */
  sample(index: number): number;
}

type Reader = (view: DataView, at: number) => number;

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** By format tag and bits. */
const READERS = new Map<string, Reader>([
  [`${PCM} 8`, (view, at) => (view.getUint8(at) - 128) * 256],
  [`${PCM} 16`, (view, at) => view.getInt16(at, true)],
  [`${PCM} 24`, (view, at) => view.getInt16(at + 1, true)],
  [`${PCM} 32`, (view, at) => view.getInt16(at + 2, true)],
  [`${FLOAT} 32`, (view, at) => view.getFloat32(at, true) * 32767],
  [`${FLOAT} 64`, (view, at) => view.getFloat64(at, true) * 32767],
  ["6 8", (view, at) => A_LAW.samples[view.getUint8(at)] ?? 0],
  ["7 8", (view, at) => MU_LAW.samples[view.getUint8(at)] ?? 0],
]);
// RFC 2361, appendix A.
const ENCODINGS = new Map([
  [0x02, "Microsoft ADPCM"],
  [0x11, "IMA ADPCM"],
  [0x31, "GSM 6.10"],
  [0x50, "MPEG"],
  [0x55, "MP3"],
  [0x64, "G.726"],
  [0x65, "G.722"],
]);
const OTHER_FILES: readonly [RegExp, string][] = [
  [/^(ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/, "MP3"],
  [/^OggS/, "Ogg"],
  [/^fLaC/, "FLAC"],
  [/^FORM/, "AIFF"],
  [/^\.snd/, "Sun AU"],
  [/^.{4}ftyp/s, "MP4"],
  [/^RF64/, "RF64"],
];
const ADVICE = "export it as WAV with PCM, A-law or mu-law samples";
const MOST_CHUNKS = 100;
const LONGEST_MINUTES = 10;

const textAt = (bytes: Uint8Array, start: number, end: number) => String.fromCharCode(...bytes.subarray(start, end));

function chunksOf(bytes: Uint8Array): Map<string, DataView> {
  const start = textAt(bytes, 0, 12);
  if (!/^RIFF.{4}WAVE$/s.test(start)) {
    const kind = OTHER_FILES.find(([pattern]) => pattern.test(start))?.[1];
    throw new Error(`is ${kind ? `${kind}, ` : ""}not a WAV file; ${ADVICE}`);
  }
  const whole = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks = new Map<string, DataView>();
  for (let at = 12, count = 0; at + 8 <= bytes.length && count < MOST_CHUNKS; count++) {
    // A program that writes to a pipe cannot know the size, and gives the largest.
    const size = Math.min(whole.getUint32(at + 4, true), bytes.length - at - 8);
    chunks.set(textAt(bytes, at, at + 4), new DataView(bytes.buffer, bytes.byteOffset + at + 8, size));
    at += 8 + size + (size % 2);
  }
  return chunks;
}

/** Throws, naming what the file is, unless it can be played. */
export function readWav(bytes: Uint8Array): Wav {
  const chunks = chunksOf(bytes);
  const format = chunks.get("fmt ");
  const data = chunks.get("data");
  if (!format || format.byteLength < 16 || !data) throw new Error("is a WAV file that is cut short or damaged");
  const tag = format.getUint16(format.getUint16(0, true) === EXTENSIBLE && format.byteLength >= 26 ? 24 : 0, true);
  const channels = format.getUint16(2, true);
  const rate = format.getUint32(4, true);
  const bits = format.getUint16(14, true);
  const read = READERS.get(`${tag} ${bits}`);
  if (!read) throw new Error(`holds ${ENCODINGS.get(tag) ?? `${bits}-bit audio of WAV format ${tag}`}; ${ADVICE}`);
  if (channels < 1 || channels > 2) throw new Error(`has ${channels} channels; export it as mono or stereo`);
  if (rate < SAMPLE_RATE || rate > 192_000) throw new Error(`has a rate of ${rate} Hz; use 8000 to 192000`);
  const width = bits / 8;
  const length = Math.floor(data.byteLength / width / channels);
  if (length === 0) throw new Error("holds no audio");
  if (length > LONGEST_MINUTES * 60 * rate) throw new Error(`is longer than ${LONGEST_MINUTES} minutes`);
  const sample = (index: number) =>
    channels === 1
      ? read(data, index * width)
      : (read(data, 2 * index * width) + read(data, (2 * index + 1) * width)) / 2;
  return { rate, length, sample };
}

export const WAV_HEADER_BYTES = 44;

/** What goes before `size` bytes of 16-bit samples at 8 kHz. */
export function wavHeader(channels: number, size: number): Buffer {
  const header = Buffer.alloc(WAV_HEADER_BYTES);
  header.write("RIFF....WAVEfmt ");
  header.writeUInt32LE(WAV_HEADER_BYTES - 8 + size, 4);
  header.writeUInt32LE(16, 16);
  header.writeUInt16LE(PCM, 20);
  header.writeUInt16LE(channels, 22);
  header.writeUInt32LE(SAMPLE_RATE, 24);
  header.writeUInt32LE(SAMPLE_RATE * 2 * channels, 28);
  header.writeUInt16LE(2 * channels, 32);
  header.writeUInt16LE(16, 34);
  header.write("data", 36);
  header.writeUInt32LE(size, 40);
  return header;
}

/** One second, which loops without a click if `hertz` is whole. */
export function toneWav(hertz: number, amplitude: number): Buffer {
  const samples = Buffer.alloc(2 * SAMPLE_RATE);
  for (let at = 0; at < SAMPLE_RATE; at++)
    samples.writeInt16LE(Math.round(amplitude * Math.sin((2 * Math.PI * hertz * at) / SAMPLE_RATE)), 2 * at);
  return Buffer.concat([wavHeader(1, samples.length), samples]);
}
