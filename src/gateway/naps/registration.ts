/** Keeps this gateway registered at a NAP (RFC 3261 §10.2). */
import { randomId } from "../../sip/compose.js";
import type { Endpoint } from "../../sip/endpoint.js";
import type { Message } from "../../sip/message.js";
import { parameter } from "../../sip/syntax.js";
import { contactUri, type Hop } from "../../sip/transport/transport.js";
import { formatUri, parseAddress, parseUri, type Uri } from "../../sip/uri.js";
import { bracketed } from "../../util/addresses.js";
import type { Timer } from "../../util/clock.js";
import type { Log } from "../../util/log.js";
import type { ActiveNap } from "./active-nap.js";
import { Credentials } from "./credentials.js";

const EXPIRY_SECONDS = 3600;
const RETRY_MILLISECONDS = 30_000;

/** The seconds that a registrar's 200 grants to the contact with this user part (§10.2.4). */
export function grantedExpiry(response: Message, contact: string, asked: number): number {
  const wanted = parseUri(contact);
  const own = response
    .all("contact")
    .map(parseAddress)
    .find(({ uri }) => {
      const listed = parseUri(uri);
      return (
        listed?.user === wanted?.user &&
        listed?.host === wanted?.host &&
        (listed?.port ?? wanted?.port) === wanted?.port
      );
    });
  const granted = parseInt(parameter(own?.parameters ?? "", "expires") ?? response.get("expires") ?? "");
  return granted >= 0 ? Math.min(granted, 7 * 86_400) : asked;
}

function recordOf({ settings, hosts }: ActiveNap): Uri | undefined {
  const written = settings.sip_cfg.registration_parameters.address_to_register.replace(/^sips?:/, "");
  return parseUri(`sip:${written.includes("@") ? written : `${written}@${bracketed(hosts[0]?.host ?? "")}`}`);
}

/** One run of REGISTER requests, for as long as the settings stay the same. */
interface RegistrationClient {
  nap: ActiveNap;
  readonly settings: string;
  readonly record: Uri;
  readonly callId: string;
  sequence: number;
  expiry: number;
  failures: number;
  hop?: Hop;
}

export class Registration {
  isRegistered = false;
  /** Why the last attempt failed, if it did. */
  problem: string | undefined;
  private series: RegistrationClient | undefined;
  private timer: Timer | undefined;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly log: Log,
  ) {}

  /** The user part of the registered contact. */
  get user(): string | undefined {
    return this.isRegistered ? this.series?.record.user : undefined;
  }

  configure(nap: ActiveNap): void {
    const { registration_parameters: registration, authentication_parameters: account } = nap.settings.sip_cfg;
    const record = nap.isUsable && registration.register_to_proxy ? recordOf(nap) : undefined;
    const settings = JSON.stringify([
      record,
      account,
      nap.hosts,
      nap.listeners.map((listener) => contactUri(listener)),
    ]);
    if (this.series?.settings === settings) {
      this.series.nap = nap;
      return;
    }
    // Removing a contact that is about to be registered again could overtake that.
    this.stop(JSON.stringify(this.series?.record) !== JSON.stringify(record));
    if (!record) return;
    this.series = { nap, settings, record, callId: randomId(12), sequence: 0, expiry: EXPIRY_SECONDS, failures: 0 };
    this.refresh(this.series);
  }

  stop(unregisters = true): void {
    const { series } = this;
    this.timer?.cancel();
    if (unregisters && this.isRegistered && series?.hop)
      this.send({ ...series, expiry: 0 }, series.hop, new Credentials(series.nap));
    this.series = undefined;
    this.isRegistered = false;
    this.problem = undefined;
  }

  private refresh(series: RegistrationClient): void {
    const { health } = series.nap.state;
    const hops = health.isUp ? health.hops() : health.addresses;
    const hop = hops[series.failures % hops.length];
    if (hop) this.send(series, hop, new Credentials(series.nap));
    else this.fail(series, "the NAP has no address");
  }

  /** `challenged` is the Request-URI as header rules left it, which credentials must cover (§22.4). */
  private send(series: RegistrationClient, hop: Hop, credentials: Credentials, challenged?: string): void {
    const { nap, record, callId, expiry } = series;
    const uri = formatUri({ ...record, user: "" });
    const address = `<${formatUri(record)}>`;
    const contact = contactUri(hop.listener, record.user);
    const headers = `Contact: <${contact}>\r\nExpires: ${expiry}\r\n${credentials.headers("REGISTER", challenged ?? uri)}`;
    const request = {
      method: "REGISTER",
      uri,
      from: `${address};tag=${callId.slice(0, 12)}`,
      to: address,
      callId,
      sequence: ++series.sequence,
      content: { headers },
    };
    const final = (status: number, response: Message | undefined) => {
      if (response && (expiry === 0 || this.series === series) && credentials.accepts(response))
        return this.send(series, hop, credentials, transaction.uri);
      if (this.series !== series) return;
      const least = status === 423 ? Number(response?.get("min-expires")) : 0;
      if (least > expiry && least <= 7 * 86_400)
        return this.send(Object.assign(series, { expiry: least }), hop, credentials, transaction.uri);
      if (!response || status >= 300)
        return this.fail(series, response ? `the registrar answered ${status}` : "the registrar does not answer");
      if (!this.isRegistered) this.log("info", `Registered ${formatUri(record)}`, { nap: nap.name });
      this.isRegistered = true;
      this.problem = undefined;
      series.hop = hop;
      this.timer = this.endpoint.clock.after(Math.max(1, grantedExpiry(response, contact, expiry) / 2) * 1000, () =>
        this.refresh(series),
      );
    };
    const transaction = this.endpoint.send(request, hop, { final }, { timeout: nap.responseTimeout, tap: nap });
  }

  private fail(series: RegistrationClient, problem: string): void {
    if (problem !== this.problem) this.log("warn", `Cannot register: ${problem}`, { nap: series.nap.name });
    this.isRegistered = false;
    this.problem = problem;
    // Each other address is tried at once, and a whole round that failed is followed by a pause.
    const isRoundOver = ++series.failures % Math.max(1, series.nap.state.health.addresses.length) === 0;
    this.timer = this.endpoint.clock.after(isRoundOver ? RETRY_MILLISECONDS : 0, () => this.refresh(series));
  }
}
