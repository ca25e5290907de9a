/** Audio for tests. It is worked out here from the standards, so that it shares no mistake with the engine. */

// Jest makes every use of a global slow.
const { abs, cos, floor, PI, sin, sqrt } = Math;

function muLaw(code) {
  const bits = 255 - code;
  const size = 4 * ((2 * (bits % 16) + 33) * 2 ** (floor(bits / 16) % 8) - 33);
  return bits >= 128 ? 0 - size : size;
}

function aLaw(code) {
  const bits = code ^ 0x55;
  const [segment, step] = [floor(bits / 16) % 8, bits % 16];
  const size = 8 * (segment === 0 ? 2 * step + 1 : (2 * step + 33) * 2 ** (segment - 1));
  return bits >= 128 ? size : -size;
}

const tableOf = (law) => Array.from({ length: 256 }, (_, code) => law(code));
/** By payload type. */
export const LAWS = { 0: tableOf(muLaw), 8: tableOf(aLaw) };

export function encode(samples, type) {
  const table = LAWS[type];
  const nearest = (sample) =>
    table.reduce((best, value, code) => (abs(value - sample) < abs(table[best] - sample) ? code : best), 0);
  return Buffer.from(samples.map(nearest));
}

export const LOUD = 8000;

export const sine = (hertz, length, rate = 8000) =>
  Array.from({ length }, (_, at) => LOUD * sin((2 * PI * hertz * at) / rate));

/** By Goertzel's algorithm. */
function amplitude(samples, hertz) {
  const factor = 2 * cos((2 * PI * hertz) / 8000);
  let last = 0;
  let before = 0;
  for (let at = 0; at < samples.length; at++) {
    const next = samples[at] + factor * last - before;
    before = last;
    last = next;
  }
  return (2 * sqrt(abs(last * last + before * before - factor * last * before))) / samples.length;
}

const PITCHES = Array.from({ length: 39 }, (_, at) => 100 * (at + 1));

/** The tones in 20 ms of audio, at multiples of 100 Hz. "noise" is anything between a full tone and next to nothing. */
export function tonesIn(frame) {
  const levels = PITCHES.map((hertz) => amplitude(frame, hertz) / LOUD);
  if (levels.some((level) => level > 0.05 && abs(level - 1) > 0.1)) return "noise";
  return PITCHES.filter((_hertz, at) => levels[at] > 0.5).join("+");
}

/** The tones of successive frames, in order and without repeats. Silence, and frames in which one sound gives way to another, are left out. */
export function melodyOf(heard) {
  const sounds = heard.filter((sound) => sound !== "" && sound !== "noise");
  return sounds.filter((sound, at) => sound !== sounds[at - 1]);
}

const [ROWS, COLUMNS, KEYPAD] = [[697, 770, 852, 941], [1209, 1336, 1477, 1633], "123A456B789C*0#D"];

/** Keys as tones (ITU-T Q.23), each followed by a pause. `drift` multiplies both pitches, and `gains` each level. */
export function keyTones(keys, { on = 100, off = 100, drift = 1, gains = [0.8, 0.8] } = {}) {
  return [...keys].flatMap((key) => {
    const place = KEYPAD.indexOf(key);
    const [row, column] = [ROWS[floor(place / 4)], COLUMNS[place % 4]].map((hertz) => sine(drift * hertz, 8 * on));
    return [...row.map((sample, at) => gains[0] * sample + gains[1] * column[at]), ...Array(8 * off).fill(0)];
  });
}

/** The keys whose tones last for 40 ms or more. */
export function keysIn(samples) {
  let heard = "";
  for (let at = 0; at + 160 <= samples.length; at += 80) {
    const frame = samples.slice(at, at + 160);
    const [row, column] = [ROWS, COLUMNS].map((pitches) => {
      const levels = pitches.map((hertz) => amplitude(frame, hertz));
      return levels.findIndex((level) => level > 3000 && level === Math.max(...levels));
    });
    heard += row < 0 || column < 0 ? " " : KEYPAD[4 * row + column];
  }
  return [...heard.matchAll(/(\S)\1{3,}/g)].map(([, key]) => key).join("");
}

const WRITERS = {
  "1 8": (bytes, sample, at) => bytes.writeUInt8(Math.round(sample / 256) + 128, at),
  "1 16": (bytes, sample, at) => bytes.writeInt16LE(sample, at),
  "1 24": (bytes, sample, at) => bytes.writeIntLE(Math.round(sample * 256), at, 3),
  "1 32": (bytes, sample, at) => bytes.writeInt32LE(sample * 65536, at),
  "3 32": (bytes, sample, at) => bytes.writeFloatLE(sample / 32768, at),
  "6 8": (bytes, sample, at) => encode([sample], 8).copy(bytes, at),
  "7 8": (bytes, sample, at) => encode([sample], 0).copy(bytes, at),
};

function chunk(name, body) {
  const size = Buffer.alloc(4);
  size.writeUInt32LE(body.length);
  return Buffer.concat([Buffer.from(name), size, body, Buffer.alloc(body.length % 2)]);
}

/** A WAV file in which each of `pitches` lasts `milliseconds`. As editors do, it has a chunk of odd length before the audio. */
export function wavOf(
  pitches,
  { milliseconds = 200, rate = 8000, channels = 1, tag = 1, bits = 16, isExtensible = false } = {},
) {
  const samples = pitches.flatMap((hertz) => sine(hertz, (rate * milliseconds) / 1000, rate));
  const data = Buffer.alloc((samples.length * channels * bits) / 8);
  for (let at = 0; at < samples.length * channels; at++)
    WRITERS[`${tag} ${bits}`]?.(data, samples[floor(at / channels)], (at * bits) / 8);
  const format = Buffer.alloc(isExtensible ? 40 : 16);
  format.writeUInt16LE(isExtensible ? 0xfffe : tag, 0);
  format.writeUInt16LE(channels, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt16LE(bits, 14);
  if (isExtensible) format.writeUInt16LE(tag, 24);
  const chunks = [chunk("fmt ", format), chunk("LIST", Buffer.from("odd")), chunk("data", data)];
  return chunk("RIFF", Buffer.concat([Buffer.from("WAVE"), ...chunks]));
}

/** A body that uploads prompts, given the pitches of each by name. */
export function withPrompts(prompts, options = {}) {
  const files = Object.entries(prompts).map(([name, pitches]) => [
    name,
    { content: wavOf(pitches, options).toString("base64") },
  ]);
  return { file_dbs: { File_DB: { audio_prompts: Object.fromEntries(files) } } };
}

/** The melody of each channel of a recording. */
export function channelsOf(wav) {
  const [channels, size] = [wav.readUInt16LE(22), wav.readUInt32LE(40)];
  if (wav.readUInt32LE(24) !== 8000 || size !== wav.length - 44) throw new Error("The recording's header is wrong");
  const frameOf = (channel, frame) =>
    Array.from({ length: 160 }, (_, at) => wav.readInt16LE(44 + 2 * ((160 * frame + at) * channels + channel)));
  return Array.from({ length: channels }, (_, channel) =>
    melodyOf(Array.from({ length: size / 320 / channels }, (_, frame) => tonesIn(frameOf(channel, frame)))),
  );
}
