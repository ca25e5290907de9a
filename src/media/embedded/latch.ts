/** Which source a port listens to, and where it sends. This is restricted latching (RFC 7362 §5). */
import type { Place, SavedLatch } from "./protocol.js";

/** How long a source must be silent before its stream may go on from another port. */
const REBINDING_MILLISECONDS = 1000;
/** After an offer and answer that kept the address, a source gives way once it has been silent for this long. */
const YIELDING_MILLISECONDS = 500;
/** A source that goes on for this long after such an offer and answer has not moved. */
const CONFIRMING_MILLISECONDS = 5000;
/** A source that the party has left is taken up again if it sends this many packets, over this long. Fewer are late. */
const RETURNING_PACKETS = 4;
const RETURNING_MILLISECONDS = 500;
const MOST_FORMER_SOURCES = 4;

interface FormerSource extends Place {
  packets: number;
  firstAt: number;
}

const isSame = (a: Place | undefined, b: Place | undefined) => a?.port === b?.port && a?.address === b?.address;

export class Latch {
  destination: Place | undefined;
  private declared: Place | undefined;
  private signallingAddress = "";
  private follows = false;
  private source: Place | undefined;
  private formerSources: FormerSource[] = [];
  private ssrc = 0;
  private heardAt = 0;
  /** Whether a new source is expected. */
  private isOpen = true;
  /** Set while an offer and answer that kept the address may yet turn out to have moved the party's NAT binding. */
  private renewal: { heardSince?: number } | undefined;

  /** `onMove` is called once a new source has been taken. */
  constructor(private readonly onMove: () => void = () => undefined) {}

  save(): SavedLatch {
    const { declared, source, destination, ssrc, isOpen } = this;
    return { declared, source, destination, ssrc, isOpen };
  }

  resume(saved: SavedLatch, now: number): void {
    this.declared = saved.declared;
    this.source = saved.source;
    this.destination = saved.destination;
    this.ssrc = saved.ssrc;
    this.isOpen = saved.isOpen;
    // The source has not been silent: we were away.
    this.heardAt = now;
  }

  /** After each offer and answer. A source that goes on keeps the latch, so a session refresh lets nobody take it. */
  expect(declared: Place | undefined, signallingAddress: string, follows: boolean): void {
    this.signallingAddress = signallingAddress;
    this.follows = follows;
    if (!declared) return;
    if (isSame(declared, this.declared)) {
      this.renewal = {};
      return;
    }
    this.leave(this.source ?? this.declared);
    this.source = undefined;
    this.declared = declared;
    this.destination = declared;
    this.isOpen = true;
  }

  admits(from: Place, ssrc: number, now: number): boolean {
    const isKnown = isSame(from, this.source);
    if (isKnown) this.confirm(now);
    else {
      if (!this.mayTake(from, ssrc, now)) return false;
      const former = isSame(from, this.declared) ? undefined : this.formerSources.find((each) => isSame(each, from));
      // A late packet is still the party's audio, until its new source is heard. It moves nothing.
      if (former && !hasReturned(former, now)) return this.source === undefined;
      this.leave(this.source);
      this.source = { address: from.address, port: from.port };
      this.renewal = undefined;
      // The old port may go on for a while before the new one begins.
      this.isOpen &&= former !== undefined;
    }
    if (this.follows) this.destination = this.source;
    this.ssrc = ssrc;
    this.heardAt = now;
    if (!isKnown) this.onMove();
    return true;
  }

  private confirm(now: number): void {
    if (!this.renewal) return;
    this.renewal.heardSince ??= now;
    if (now - this.renewal.heardSince > CONFIRMING_MILLISECONDS) this.renewal = undefined;
  }

  private leave(place: Place | undefined): void {
    if (!place) return;
    const others = this.formerSources.filter((each) => !isSame(each, place));
    this.formerSources = [{ ...place, packets: 0, firstAt: 0 }, ...others].slice(0, MOST_FORMER_SOURCES);
  }

  private mayTake(from: Place, ssrc: number, now: number): boolean {
    if (isSame(from, this.declared)) return true;
    if (from.address !== this.declared?.address && from.address !== this.signallingAddress) return false;
    const silence = now - this.heardAt;
    if (this.isOpen || (this.renewal && silence > YIELDING_MILLISECONDS)) return true;
    return ssrc === this.ssrc && silence > REBINDING_MILLISECONDS;
  }
}

/** Counts a packet of a former source. */
function hasReturned(former: FormerSource, now: number): boolean {
  if (former.packets++ === 0) former.firstAt = now;
  return former.packets >= RETURNING_PACKETS && now - former.firstAt >= RETURNING_MILLISECONDS;
}
