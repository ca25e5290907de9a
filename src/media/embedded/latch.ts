/** Which source a port listens to, and where it sends. This is restricted latching (RFC 7362 §5). */
import type { Place } from "./protocol.js";

/** How long a source must be silent before its stream may go on from another port. */
const REBINDING_MILLISECONDS = 1000;

const isSame = (a: Place | undefined, b: Place | undefined) => a?.port === b?.port && a?.address === b?.address;

export class Latch {
  destination: Place | undefined;
  private declared: Place | undefined;
  private signallingAddress = "";
  private follows = false;
  private source: Place | undefined;
  private ssrc = 0;
  private heardAt = 0;
  /** Whether a new source is expected. */
  private isOpen = true;

  /** Only a change of address opens the latch again, so a session refresh gives nobody a chance to take it. */
  expect(declared: Place | undefined, signallingAddress: string, follows: boolean): void {
    this.signallingAddress = signallingAddress;
    this.follows = follows;
    if (!declared) return;
    if (!isSame(declared, this.declared)) {
      this.declared = declared;
      this.destination = declared;
      this.isOpen = true;
    }
  }

  admits(from: Place, ssrc: number, now: number): boolean {
    if (!isSame(from, this.source)) {
      if (!this.mayTake(from, ssrc, now)) return false;
      this.source = { address: from.address, port: from.port };
      this.isOpen = false;
    }
    if (this.follows) this.destination = this.source;
    this.ssrc = ssrc;
    this.heardAt = now;
    return true;
  }

  private mayTake(from: Place, ssrc: number, now: number): boolean {
    if (isSame(from, this.declared)) return true;
    if (from.address !== this.declared?.address && from.address !== this.signallingAddress) return false;
    return this.isOpen || (ssrc === this.ssrc && now - this.heardAt > REBINDING_MILLISECONDS);
  }
}
