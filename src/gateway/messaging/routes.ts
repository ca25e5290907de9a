/** Where a SUBSCRIBE, NOTIFY or MESSAGE outside a dialog goes, by the `messaging.routes` of its NAP. */
import type { Nap } from "../../../schemas/nap.js";
import { REGISTERED_USERS } from "../../../schemas/route.js";
import { compileMatch, compileRemap } from "../../routing/numbers.js";
import type { Message } from "../../sip/message.js";
import type { Hop } from "../../sip/transport/transport.js";
import { numberOf, parseAddress, uriOf, type Uri } from "../../sip/uri.js";
import type { Binding, Bindings } from "../location/bindings.js";
import type { Domain } from "../location/domain.js";
import type { Core } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import type { Destination } from "../naps/destination.js";

type Route = Nap["messaging"]["routes"][number];

/** A request whose sender has been admitted. */
export interface Incoming {
  readonly original: Message;
  /** After the NAP's header rules. */
  readonly request: Message;
  readonly source: Hop;
  readonly nap: ActiveNap;
  /** The one that From names, if the NAP may use it. */
  readonly domain: Domain | undefined;
  /** The user in From is registered from `source`. */
  readonly isPhone: boolean;
}

/** What routes match. */
export interface Subject {
  readonly method: string;
  readonly event: string;
  readonly called: string;
  readonly host: string;
  readonly isSecure: boolean;
  /** The one phone that a registrar has named. */
  readonly phone?: Binding;
}

/** One place to send a request. */
export interface Target {
  readonly route: Route;
  readonly nap: ActiveNap;
  readonly destination: Destination;
  /** After the route's remap. */
  readonly called: string;
  readonly phone?: Binding;
}

/** The event package, without its parameters. Empty if there is none. */
export const eventOf = (request: Message): string => parseAddress(request.get("event") ?? "").uri.toLowerCase();

export function subjectOf(request: Message, uri: Uri, bindings: Bindings): Subject {
  const to = uriOf(request.to);
  const phone = bindings.named(uri.user);
  return {
    method: request.method,
    event: request.method === "MESSAGE" ? "" : eventOf(request),
    called: phone?.user ?? (numberOf(uri) || numberOf(to)),
    host: phone?.domain ?? to?.host ?? "",
    isSecure: uri.scheme === "sips",
    phone,
  };
}

export const routesOf = ({ settings }: ActiveNap, method: string): Route[] =>
  settings.messaging.routes.filter((route) => route.method === method);

export const takesEvent = (route: Route, event: string): boolean =>
  route.event === "" || route.event.toLowerCase() === event;

export function routesFor(nap: ActiveNap, { method, event, called, host }: Subject): Route[] {
  return routesOf(nap, method).filter(
    (route) => takesEvent(route, event) && compileMatch(route.called).test(called, host),
  );
}

function targetsOf(route: Route, subject: Subject, core: Pick<Core, "bindings" | "configuration">): Target[] {
  const { naps } = core.configuration;
  const called = compileRemap(route.remapped_called)(subject.called, subject.host);
  const named = naps.get(route.remapped_nap);
  if (named?.hosts.length) {
    const hops = named.isAvailable ? named.state.health.hops() : [];
    return hops.map((hop) => ({ route, nap: named, destination: { hop }, called }));
  }
  const isNamed = subject.phone && called === subject.called;
  const phones = isNamed ? [subject.phone] : core.bindings.find("", called, subject.host);
  return phones.flatMap((phone) => {
    const nap = naps.get(phone.nap);
    const fits = nap?.isUsable && (route.remapped_nap === REGISTERED_USERS || nap === named);
    return fits ? [{ route, nap, destination: phone.destination, called, phone }] : [];
  });
}

/** In the order to try them. The targets of one group get the request together: every phone's lamp must light. */
export function targetGroups(
  routes: readonly Route[],
  subject: Subject,
  core: Pick<Core, "bindings" | "configuration">,
): Target[][] {
  return routes.flatMap((route) => {
    // A sips request may not leave over anything but TLS (RFC 5630 §5.3).
    const targets = targetsOf(route, subject, core).filter(
      ({ destination }) => !subject.isSecure || destination.hop.listener.transport === "TLS",
    );
    const goTogether = subject.method !== "SUBSCRIBE" && targets[0]?.phone !== undefined;
    return goTogether ? [targets] : targets.map((target) => [target]);
  });
}
