import type { Hop } from "../../sip/transport/transport.js";

/** One place to send an INVITE. */
export interface Destination {
  readonly hop: Hop;
  /** The Request-URI, if the place dictates one. */
  readonly uri?: string;
  readonly isBehindNat?: boolean;
  /** It is a registered user's. */
  readonly isPhone?: boolean;
}
