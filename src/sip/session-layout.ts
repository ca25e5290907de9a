/**
 * What later offers in a session must keep: every m= line in its place (RFC 3264 §8), and the meaning of each payload
 * type (§8.3.2). A party that joins by a transfer knows neither, so its offers are fitted.
 */
import {
  declinedStream,
  encodingsOf,
  isCodec,
  isTelephoneEvent,
  mappedFormats,
  mediaLineOf,
  sectionsOf,
  withFormats,
} from "./sdp-streams.js";

/** RFC 3551 §3. */
const DYNAMIC_TYPES = Array.from({ length: 32 }, (_, index) => String(96 + index));
const MOST_REMEMBERED = 256;

const mediaOf = (stream: string | undefined) => mediaLineOf(stream ?? "").media;
const keyOf = (place: number, stream: string, format: string) => `${place} ${mediaOf(stream)} ${format}`;

/** The place among `present` of each offered stream: one of its own kind if there is any, and else the first that is free. */
function placesFor(offered: readonly string[], present: readonly string[]): number[] {
  const kinds = present.map(mediaOf);
  const taken = new Set<number>();
  const take = (place: number) => {
    taken.add(place);
    return place;
  };
  let free = 0;
  return offered
    .map((stream, index) => (mediaOf(stream) === kinds[index] ? take(index) : -1))
    .map((place, index) => {
      const kind = mediaOf(offered[index]);
      return place >= 0 ? place : take(kinds.findIndex((each, at) => each === kind && !taken.has(at)));
    })
    .map((place) => {
      while (taken.has(free)) free++;
      return place >= 0 ? place : take(free);
    });
}

export class SessionLayout {
  /** Whether the last offer that was fitted has its digits under another payload type than it came with. */
  hasRenumbered = false;
  private readonly encodings = new Map<string, string>();
  /** The streams of that offer as they came, and the place that each was given. */
  private fitted: readonly { readonly stream: string; readonly place: number }[] | undefined;

  /** The first meaning of a payload type is the one that lasts. */
  remember(sdp: string): void {
    for (const [place, stream] of sectionsOf(sdp).streams.entries())
      for (const [format, encoding] of mappedFormats(stream)) {
        const key = keyOf(place, stream, format);
        const isNew = DYNAMIC_TYPES.includes(format) && !this.encodings.has(key);
        if (isNew && this.encodings.size < MOST_REMEMBERED) this.encodings.set(key, encoding);
      }
  }

  /** `offer` as the next of a session in which we last sent `present`. */
  fitOffer(offer: string, present: string): string {
    const { session, streams: offered } = sectionsOf(offer);
    const { streams: before } = sectionsOf(present);
    const places = placesFor(offered, before);
    const streams = before.map(declinedStream);
    const displaced: { stream: string; place: number }[] = [];
    this.hasRenumbered = false;
    this.fitted = offered.map((stream, index) => {
      const entry = { stream, place: places[index] ?? index };
      const kept = this.withLastingTypes(stream, entry.place);
      streams[entry.place] = kept ?? declinedStream(before[entry.place] ?? stream);
      if (kept === undefined) displaced.push(entry);
      return entry;
    });
    // A new m= line is a new stream, in which any number is free.
    for (const entry of displaced) entry.place = streams.push(entry.stream) - 1;
    return session + streams.join("");
  }

  /** The answer to the last offer that was fitted, with the m= lines that its offerer expects. */
  restoreAnswer(answer: string): string {
    if (!this.fitted) return answer;
    const { session, streams } = sectionsOf(answer);
    return session + this.fitted.map(({ stream, place }) => streams[place] ?? declinedStream(stream)).join("");
  }

  /**
   * A codec under a number that is taken is left out, since its offerer would not understand it under another. Digits
   * are renumbered, as they have no substitute. Undefined if that leaves no codec.
   */
  private withLastingTypes(stream: string, place: number): string | undefined {
    const meaningOf = (format: string) => this.encodings.get(keyOf(place, stream, format));
    const offered = encodingsOf(stream);
    const mapped = mappedFormats(stream);
    const clashes = (format: string) =>
      mapped.has(format) && (meaningOf(format) ?? mapped.get(format)) !== mapped.get(format);
    if (![...offered.keys()].some(clashes)) return stream;
    if (![...offered].some(([format, encoding]) => isCodec(encoding) && !clashes(format))) return undefined;

    const numbers = new Map<string, string>();
    for (const [format, encoding] of offered) {
      if (!clashes(format)) numbers.set(format, format);
      else if (isTelephoneEvent(encoding)) {
        const unused = DYNAMIC_TYPES.filter((type) => !offered.has(type) && ![...numbers.values()].includes(type));
        const number = unused.find((type) => meaningOf(type) === encoding) ?? unused.find((type) => !meaningOf(type));
        if (number !== undefined) numbers.set(format, number);
        this.hasRenumbered = true;
      }
    }
    return withFormats(stream, numbers);
  }
}
