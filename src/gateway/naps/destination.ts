import type { Hop } from "../../sip/transport/transport.js";
import { joinHostPort } from "../../util/addresses.js";

/** One place to send an INVITE. */
export interface Destination {
  readonly hop: Hop;
  /** The Request-URI, if the place dictates one. */
  readonly uri?: string;
  readonly isBehindNat?: boolean;
  /** It is a registered user's. */
  readonly isPhone?: boolean;
}

/** The same for one server, whichever listener leads to it. */
export const placeOf = ({ address, port }: Hop): string => joinHostPort(address, port);
