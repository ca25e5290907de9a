/** Limits how fast passwords can be guessed, from one place and for one user, without locking out the user's own phone. */
import type { Hop } from "../../sip/transport/transport.js";
import { ipv6Bytes } from "../../util/addresses.js";
import type { Clock } from "../../util/clock.js";
import { BoundedMap } from "../../util/maps.js";
import { isSameSource, type Bindings } from "../location/bindings.js";

/** Someone who gives a password. */
export interface Claimant {
  readonly realm: string;
  readonly user: string;
  readonly source: Hop;
}

/** So many wrong passwords at once, and then one in each interval. */
interface Allowance {
  readonly burst: number;
  readonly milliseconds: number;
}

const PER_USER: Allowance = { burst: 10, milliseconds: 30_000 };
/** More than a user's, so that one phone with a wrong password cannot use up its whole office's. */
const PER_SOURCE: Allowance = { burst: 30, milliseconds: 6000 };
const MOST_ENTRIES = 100_000;
const LONGEST_USER = 128;

/** One IPv6 subscriber has a whole /64. */
function networkOf(address: string): string {
  return address.includes(":") ? ipv6Bytes(address.replace(/%.*/, "")).toString("hex", 0, 8) : address;
}

/** A copy, since a slice would keep its whole message alive. */
const keyOf = (...parts: (string | number)[]) => JSON.stringify(parts);

function keysOf({ realm, user, source }: Claimant) {
  const name = user.slice(0, LONGEST_USER);
  return {
    user: keyOf(realm, name),
    userAtAddress: keyOf(realm, name, source.address),
    userAtPort: keyOf(realm, name, source.address, source.port),
  };
}

export class PasswordThrottle {
  /** When each allowance will be whole again. */
  private readonly wholeAt: BoundedMap<string, number>;
  /** The port from which a user last gave the right password, for each address where one did. */
  private readonly provenPorts: BoundedMap<string, number>;

  constructor(
    private readonly clock: Clock,
    private readonly bindings: Pick<Bindings, "of">,
    capacity = MOST_ENTRIES,
  ) {
    this.wholeAt = new BoundedMap(capacity);
    this.provenPorts = new BoundedMap(capacity);
  }

  /** Whether its password may be checked now. */
  allows(claimant: Claimant): boolean {
    const now = this.clock.monotonic();
    return this.allowancesOf(claimant).every(
      ([key, { burst, milliseconds }]) => (this.wholeAt.get(key) ?? now) - now <= (burst - 1) * milliseconds,
    );
  }

  noteWrong(claimant: Claimant): void {
    const now = this.clock.monotonic();
    for (const [key, { milliseconds }] of this.allowancesOf(claimant))
      this.wholeAt.set(key, Math.max(now, this.wholeAt.get(key) ?? now) + milliseconds);
  }

  noteRight(claimant: Claimant): void {
    this.provenPorts.set(keysOf(claimant).userAtAddress, claimant.source.port);
  }

  /** Where a user is known has an allowance of its own, which nobody elsewhere can use up. */
  private allowancesOf(claimant: Claimant): [key: string, allowance: Allowance][] {
    const { realm, user, source } = claimant;
    const keys = keysOf(claimant);
    const provenPort = this.provenPorts.get(keys.userAtAddress);
    const phones = this.bindings.of(realm, user).filter((binding) => binding.source.address === source.address);
    if (provenPort === source.port || phones.some((binding) => isSameSource(binding.source, source)))
      return [[keys.userAtPort, PER_USER]];
    // A new connection, or NAT, gives a phone another port.
    if (provenPort !== undefined || phones.length > 0) return [[keys.userAtAddress, PER_USER]];
    return [
      [keys.user, PER_USER],
      [keyOf(networkOf(source.address)), PER_SOURCE],
    ];
  }
}
