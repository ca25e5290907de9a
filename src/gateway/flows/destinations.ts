/** From an attempt that routing gave to the places that its INVITE can go. */
import { isIP } from "node:net";
import { REGISTERED_USERS } from "../../../schemas/route.js";
import type { Attempt, Decision } from "../../routing/types.js";
import { defaultPort } from "../../sip/transport/transport.js";
import { parseUri } from "../../sip/uri.js";
import { canonical } from "../../util/addresses.js";
import { objectOf, textOf, type JsonObject } from "../../util/json.js";
import type { ActiveConfiguration } from "../active-configuration.js";
import { accountOf } from "../legs/accounts.js";
import type { Core } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import type { Destination } from "../naps/destination.js";

/** A later decision than the call's first, for a redirection or a transfer, gives its leg a limit and an account. */
export interface LimitedAttempt extends Attempt {
  readonly seconds?: number;
  readonly account?: JsonObject;
}

/** The attempts for a call from `nap`, each with its maximum_call_duration or an `earlier` limit, whichever is less. */
export function limitedAttempts(decision: Decision, nap: string, earlier = Infinity): readonly LimitedAttempt[] {
  const asked = Number(objectOf(decision.params.bridge).maximum_call_duration);
  const seconds = Math.min(earlier, asked > 0 ? asked : Infinity);
  const terms = { account: accountOf(decision, nap), ...(seconds !== Infinity && { seconds }) };
  return decision.attempts.map((attempt) => ({ ...attempt, ...terms }));
}

/** One outgoing leg to come. Without `destination`, it goes to those of the NAP's addresses that are up by then. */
export interface DialTarget {
  readonly attempt: LimitedAttempt;
  readonly nap: ActiveNap;
  readonly destination?: Destination;
}

/** An address that a script or a DNS look-up chose. */
function chosenAddress({ call }: Attempt, nap: ActiveNap): Destination | undefined {
  const address = textOf(call.nap_proxy_ip);
  const transport =
    (["UDP", "TCP", "TLS"] as const).find((name) => name === call.nap_proxy_transport) ??
    nap.settings.sip_cfg.proxy_port_type;
  const port = Number(call.nap_proxy_port || nap.settings.sip_cfg.proxy_port || defaultPort(transport));
  const isValid = isIP(address) !== 0 && Number.isInteger(port) && port > 0 && port < 65536;
  const hop = isValid
    ? nap.hopTo(canonical(address), port, textOf(call.nap_proxy_host) || undefined, transport)
    : undefined;
  return hop && { hop };
}

export function targetsOf(
  attempt: Attempt,
  configuration: ActiveConfiguration,
  { bindings }: Pick<Core, "bindings">,
): DialTarget[] {
  const { call } = attempt;
  const named = configuration.naps.get(call.nap);
  if (named && call.nap_proxy_ip) {
    const destination = chosenAddress(attempt, named);
    return destination ? [{ attempt, nap: named, destination }] : [];
  }
  if (named?.hosts.length) return [{ attempt, nap: named }];
  if (!named && call.nap !== REGISTERED_USERS) return [];
  return bindings
    .find(parseUri(textOf(call.request_uri))?.user ?? "", call.called, textOf(call.called_host))
    .flatMap(({ nap: name, destination }) => {
      const nap = configuration.naps.get(name);
      return nap && (!named || nap === named) ? [{ attempt, nap, destination }] : [];
    });
}

export function isViable({ attempt, nap, destination }: DialTarget): boolean {
  // A sips call may not leave over anything but TLS (RFC 5630 §5.3).
  const isSecureEnough =
    attempt.call.sip_scheme !== "sips" ||
    (destination?.hop.listener.transport ?? nap.settings.sip_cfg.proxy_port_type) === "TLS";
  return isSecureEnough && (destination ? nap.isUsable : nap.isAvailable);
}
