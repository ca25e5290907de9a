/** Keeps this gateway registered at a NAP (RFC 3261 §10.2). */
import { addressOfRecord } from "../../runtime/naps.js";
import { randomId, type OutgoingRequest } from "../../sip/compose.js";
import type { Endpoint } from "../../sip/endpoint.js";
import type { Message } from "../../sip/message.js";
import { parameter } from "../../sip/syntax.js";
import { contactUri, type Hop } from "../../sip/transport/transport.js";
import { formatUri, parseAddress, parseUri, type Uri } from "../../sip/uri.js";
import type { Timer } from "../../util/clock.js";
import { seconds } from "../../util/duration.js";
import type { Log } from "../../util/log.js";
import type { ActiveNap } from "./active-nap.js";
import { Credentials } from "./credentials.js";
import { placeOf } from "./destination.js";
import { retryAfter } from "./retry-after.js";

const LONGEST_EXPIRY_SECONDS = 7 * 86_400;
const MOST_INTERVAL_REFUSALS = 4;
const SHORTEST_PAUSE = 1000;
const USUAL_PAUSE = 30_000;
const LONGEST_PAUSE = 3_600_000;

/** The seconds that a registrar's 200 grants to this contact (§10.2.4). */
export function grantedExpiry(response: Message, contact: string, asked: number): number {
  const wanted = parseUri(contact);
  const general = parseInt(response.get("expires") ?? "");
  const listed = response.all("contact").map((value) => {
    const { uri, parameters } = parseAddress(value);
    return { uri: parseUri(uri), expiry: parseInt(parameter(parameters, "expires") ?? String(general)) };
  });
  const ofUser = listed.filter(({ uri }) => uri?.user === wanted?.user);
  const own = ofUser.find(
    ({ uri }) => uri?.host.toLowerCase() === wanted?.host && (uri?.port ?? wanted?.port) === wanted?.port,
  );
  // The registrar, or a NAT on the way, may have rewritten our contact. The shortest that could be ours is safe.
  const possible = (ofUser.length > 0 ? ofUser : listed).map(({ expiry }) => expiry).filter((expiry) => expiry > 0);
  const guessed = asked > 0 && possible.length > 0 ? Math.min(...possible) : general;
  const granted = own?.expiry ?? guessed;
  return granted >= 0 ? Math.min(granted, LONGEST_EXPIRY_SECONDS) : asked;
}

/** One run of REGISTER requests, for as long as the settings stay the same. */
interface RegistrationClient {
  nap: ActiveNap;
  readonly settings: string;
  readonly record: Uri;
  readonly callId: string;
  sequence: number;
  expiry: number;
  /** When each server that has failed may be asked again. */
  pauses: ReadonlyMap<string, number>;
}

/** The requests that it takes to get one server's verdict. */
interface Attempt {
  readonly client: RegistrationClient;
  readonly hop: Hop;
  readonly credentials: Credentials;
  intervalRefusals: number;
  /** The Request-URI as header rules left it, which credentials must cover (§22.4). */
  sentUri?: string;
}

function nextRequest({ client, hop, credentials, sentUri }: Attempt): OutgoingRequest {
  const { nap, record, callId, expiry } = client;
  const uri = formatUri({ ...record, user: "" });
  const address = `<${formatUri(record)}>`;
  const binding = `Contact: <${contactUri(hop.listener, record.user)}>\r\nExpires: ${expiry}\r\n`;
  return {
    method: "REGISTER",
    uri,
    routes: nap.routesVia(hop),
    from: `${address};tag=${callId.slice(0, 12)}`,
    to: address,
    callId,
    sequence: ++client.sequence,
    content: { headers: binding + credentials.headers("REGISTER", sentUri ?? uri) },
  };
}

/** Takes the longer interval that a 423 demands (§10.2.8). Returns whether to ask again. */
function lengthen(attempt: Attempt, response: Message): boolean {
  const least = response.status === 423 ? parseInt(response.get("min-expires") ?? "") : 0;
  const isUsable = least > attempt.client.expiry && least <= LONGEST_EXPIRY_SECONDS;
  if (!isUsable || ++attempt.intervalRefusals > MOST_INTERVAL_REFUSALS) return false;
  attempt.client.expiry = least;
  return true;
}

export class Registration {
  isRegistered = false;
  /** Why the last attempt failed, if it did. */
  problem: string | undefined;
  /** The server that holds the registration. */
  holder: Hop | undefined;
  /** When `isRegistered` last changed, and when a registrar last said yes, on the monotonic clock. */
  changedAt: number;
  refreshedAt: number | undefined;
  private client: RegistrationClient | undefined;
  /** Undefined while a request is under way, which no other may overtake (§10.2). */
  private refreshTimer: Timer | undefined;
  private expiryTimer: Timer | undefined;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly log: Log,
  ) {
    this.changedAt = endpoint.clock.monotonic();
  }

  /** The user part of the registered contact. */
  get user(): string | undefined {
    return this.isRegistered ? this.client?.record.user : undefined;
  }

  configure(nap: ActiveNap): void {
    const sip = nap.settings.sip_cfg;
    const { register_to_proxy: registers, expires } = sip.registration_parameters;
    const record = nap.isUsable && registers ? parseUri(`sip:${addressOfRecord(nap.settings)}`) : undefined;
    const expiry = seconds(expires);
    const contacts = nap.listeners.map((listener) => contactUri(listener));
    const settings = JSON.stringify([record, expiry, sip.authentication_parameters, nap.hosts, contacts]);
    if (this.client?.settings === settings) {
      this.client.nap = nap;
      return;
    }
    // Removing a contact that is about to be registered again could overtake that.
    this.stop(JSON.stringify(this.client?.record) !== JSON.stringify(record));
    if (!record) return;
    this.client = { nap, settings, record, callId: randomId(12), sequence: 0, expiry, pauses: new Map() };
    this.refresh(this.client);
  }

  /** Moves the registration at once if its server is down or gone, and another is up. */
  review(): void {
    const { client, holder } = this;
    if (!client || !holder || !this.refreshTimer) return;
    const up = client.nap.state.health.hops(0).map(placeOf);
    if (up.length > 0 && !up.includes(placeOf(holder))) this.refresh(client);
  }

  stop(unregisters = true): void {
    const { client, holder } = this;
    this.refreshTimer?.cancel();
    this.refreshTimer = undefined;
    this.client = undefined;
    this.problem = undefined;
    this.lapse();
    if (unregisters && client && holder) this.start({ ...client, expiry: 0 }, holder);
  }

  private refresh(client: RegistrationClient): void {
    this.refreshTimer?.cancel();
    this.refreshTimer = undefined;
    const { health } = client.nap.state;
    const hops = health.isUp ? health.hops(0) : health.addresses;
    const readyAt = (hop: Hop) => client.pauses.get(placeOf(hop)) ?? 0;
    const held = this.holder && placeOf(this.holder);
    const hop = hops.find((each) => placeOf(each) === held) ?? hops.toSorted((a, b) => readyAt(a) - readyAt(b))[0];
    if (!hop) {
      this.fail(client, "the NAP has no address");
      return this.refreshAfter(client, USUAL_PAUSE);
    }
    const wait = readyAt(hop) - this.endpoint.clock.monotonic();
    // Another server may come up during a long pause.
    if (wait > 0) this.refreshAfter(client, Math.min(wait, USUAL_PAUSE));
    else this.start(client, hop);
  }

  private refreshAfter(client: RegistrationClient, milliseconds: number): void {
    this.refreshTimer = this.endpoint.clock.after(milliseconds, () => this.refresh(client));
  }

  private start(client: RegistrationClient, hop: Hop): void {
    this.send({ client, hop, credentials: new Credentials(client.nap), intervalRefusals: 0 });
  }

  private send(attempt: Attempt): void {
    const { nap } = attempt.client;
    const final = (_status: number, response: Message | undefined) => this.conclude(attempt, response);
    const sending = { timeout: nap.responseTimeout, tap: nap };
    attempt.sentUri = this.endpoint.send(nextRequest(attempt), attempt.hop, { final }, sending).uri;
  }

  private conclude(attempt: Attempt, response: Message | undefined): void {
    const { client, hop, credentials } = attempt;
    const isCurrent = this.client === client;
    if (response && (isCurrent || client.expiry === 0) && credentials.accepts(response)) return this.send(attempt);
    if (!isCurrent) return;
    if (!response) return this.failOver(attempt, "the registrar does not answer");
    if (lengthen(attempt, response)) return this.send(attempt);
    if (response.status >= 300)
      return this.failOver(attempt, `the registrar answered ${response.status}`, retryAfter(response, LONGEST_PAUSE));
    const granted = grantedExpiry(response, contactUri(hop.listener, client.record.user), client.expiry);
    if (granted === 0) return this.failOver(attempt, "the registrar granted 0 seconds");
    this.succeed(attempt, 1000 * granted);
  }

  private succeed({ client, hop }: Attempt, lifetime: number): void {
    if (!this.isRegistered) this.log("info", `Registered ${formatUri(client.record)}`, { nap: client.nap.name });
    this.refreshedAt = this.endpoint.clock.monotonic();
    if (!this.isRegistered) this.changedAt = this.refreshedAt;
    this.isRegistered = true;
    this.problem = undefined;
    this.holder = hop;
    this.expiryTimer?.cancel();
    this.expiryTimer = this.endpoint.clock.after(lifetime, () => this.lapse());
    this.refreshAfter(client, lifetime / 2);
  }

  /** This server gets a pause, and any other is tried at once. */
  private failOver({ client, hop }: Attempt, problem: string, pause = USUAL_PAUSE): void {
    this.fail(client, problem);
    const known = client.nap.state.health.addresses.map(placeOf);
    const pauses = new Map([...client.pauses].filter(([place]) => known.includes(place)));
    client.pauses = pauses.set(placeOf(hop), this.endpoint.clock.monotonic() + Math.max(SHORTEST_PAUSE, pause));
    this.refreshAfter(client, 0);
  }

  private fail(client: RegistrationClient, problem: string): void {
    if (problem !== this.problem) this.log("warn", `Cannot register: ${problem}`, { nap: client.nap.name });
    this.problem = problem;
    this.lapse();
  }

  private lapse(): void {
    this.expiryTimer?.cancel();
    if (this.isRegistered) this.changedAt = this.endpoint.clock.monotonic();
    this.isRegistered = false;
    this.holder = undefined;
  }
}
