/** Puts a phone's REGISTER to its domain's registrar, under this gateway's address. */
import { createHash } from "node:crypto";
import type { Message } from "../../sip/message.js";
import { contactUri, type Hop } from "../../sip/transport/transport.js";
import { escapeUser } from "../../sip/uri.js";
import { bracketed } from "../../util/addresses.js";
import { seconds } from "../../util/duration.js";
import { obtain } from "../../util/maps.js";
import type { Domain, RegistrationRequest } from "../location/domain.js";
import type { Core } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { grantedExpiry } from "../naps/registration.js";

export interface Forwarded {
  readonly response: Message;
  readonly nap: string;
  /** The seconds that the registrar grants. */
  readonly expiry: number;
}

interface Queue {
  running: number;
  readonly waiting: (() => void)[];
}

const digest = (...parts: string[]) => createHash("sha256").update(parts.join("\n")).digest("hex").slice(0, 24);

/** The same for a phone across restarts, so that the registrar sees one contact and not a growing list. */
export function aliasOf(
  { settings, host }: Domain,
  { user, contact }: Pick<RegistrationRequest, "user" | "contact">,
): string {
  return settings.forwarding_parameters.forwarding_mode === "Contact Remapping"
    ? `r${digest(host, user, contact)}`
    : user;
}

export class Forwarder {
  private readonly queues = new Map<string, Queue>();

  constructor(private readonly core: Pick<Core, "clock" | "configuration" | "endpoint">) {}

  available(domain: Domain): ActiveNap[] {
    return domain.registrars
      .flatMap((nap) => this.core.configuration.naps.get(nap) ?? [])
      .filter((nap) => nap.isAvailable && nap.hosts.length > 0);
  }

  /** False if too many wait already. `done` gets nothing if no registrar answers. */
  forward(
    domain: Domain,
    register: Message,
    registration: RegistrationRequest,
    done: (forwarded: Forwarded | undefined) => void,
  ): boolean {
    const limits = domain.settings.forwarding_parameters;
    const queue = obtain(this.queues, domain.host, () => ({ running: 0, waiting: [] }));
    const start = () => {
      queue.running++;
      const places = this.available(domain).flatMap((nap) =>
        nap.state.health.hops(parseInt(digest(registration.user).slice(0, 6), 16)).map((hop) => ({ nap, hop })),
      );
      this.send(places, domain, register, registration, (forwarded) => {
        queue.running--;
        done(forwarded);
        const next = queue.waiting.shift();
        if (next) this.core.clock.soon(next);
      });
    };
    if (queue.running < limits.max_simultaneous_register_forward) start();
    else if (queue.waiting.length < limits.max_pending_register_forward) queue.waiting.push(start);
    else return false;
    return true;
  }

  private send(
    [place, ...others]: { nap: ActiveNap; hop: Hop }[],
    domain: Domain,
    register: Message,
    registration: RegistrationRequest,
    done: (forwarded: Forwarded | undefined) => void,
  ): void {
    if (!place) return done(undefined);
    const { nap, hop } = place;
    const settings = domain.settings.forwarding_parameters;
    const contact =
      settings.forwarding_mode === "Contact Passthrough"
        ? registration.contact
        : contactUri(hop.listener, escapeUser(aliasOf(domain, registration)));
    const asked = registration.expiry === 0 ? 0 : Math.max(registration.expiry, seconds(settings.min_registrar_expire));
    const binding = registration.contact === "*" ? "*" : `<${contact}>`;
    const headers =
      (registration.contact === "" ? "" : `Contact: ${binding}\r\nExpires: ${asked}\r\n`) +
      (settings.override_received_user_agent ? "User-Agent: Trunkline\r\n" : register.copy("user-agent")) +
      register.copy("authorization", "proxy-authorization");
    const address = `<sip:${escapeUser(registration.user)}@${bracketed(domain.host)}>`;
    const callId = digest(register.callId);
    // The phone's credentials cover the Request-URI, so that stays as it is.
    const request = {
      method: "REGISTER",
      uri: register.uri,
      from: `${address};tag=${callId.slice(0, 12)}`,
      to: address,
      callId,
      sequence: register.sequence,
      content: { headers },
    };
    const final = (status: number, received: Message | undefined) => {
      if (!received || status === 408 || status === 503) return this.send(others, domain, register, registration, done);
      const response = nap.incoming(received);
      done({ response, nap: nap.name, expiry: grantedExpiry(response, contact, asked) });
    };
    this.core.endpoint.send(
      request,
      hop,
      { final },
      { timeout: others[0]?.nap === nap ? nap.failoverTimeout : nap.responseTimeout, tap: nap },
    );
  }
}
