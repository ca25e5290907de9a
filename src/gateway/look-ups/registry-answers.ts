/** What one registry tells each of its clients about a number. */
import type { NumberRegistry } from "../../../schemas/enum.js";
import { entryOf, uriOf, type Entry } from "../../enum/entry.js";
import { hasStem, stemOf } from "../../enum/stems.js";
import type { Zone } from "../../enum/zone.js";
import { digitsOf } from "../../routing/filters/naptr.js";
import { longestEntry } from "../../routing/prefix-table.js";
import { END_OF_NUMBER, type RegistryList, type RegistryPlan } from "../../runtime/plan-look-ups.js";
import { Range } from "../../util/addresses.js";
import { milliseconds } from "../../util/duration.js";
import type { JsonObject } from "../../util/json.js";
import { obtain } from "../../util/maps.js";

const MOST_CLIENTS_COUNTED = 1000;

type Counts = { found_cnt: number; not_found_cnt: number };
const noCounts = (): Counts => ({ found_cnt: 0, not_found_cnt: 0 });

/** It lasts across plans. */
class Usage {
  refused = 0;
  private readonly total = noCounts();
  private readonly clients = new Map<string, Counts>();

  count(client: string, isFound: boolean): void {
    const key = isFound ? "found_cnt" : "not_found_cnt";
    const hasRoom = this.clients.has(client) || this.clients.size < MOST_CLIENTS_COUNTED;
    obtain(this.clients, hasRoom ? client : "(others)", noCounts)[key]++;
    this.total[key]++;
  }

  status(): JsonObject {
    const clients = Array.from(this.clients, ([client, counts]) => [client, { ...counts }] as const);
    return { ...this.total, refused_cnt: this.refused, clients: Object.fromEntries(clients) };
  }
}

type Audience = (address: string) => boolean;

function among(clients: readonly string[]): Audience {
  const ranges = clients.map((text) => new Range(text));
  return (address) => ranges.some((range) => range.has(address));
}

const amongOrAll = (clients: readonly string[]): Audience => (clients.length > 0 ? among(clients) : () => true);

/** SPIDs compare without case. */
const folded = (spid: string) => spid.toUpperCase();

class Policy {
  readonly appliesTo: Audience;
  private readonly mapped: ReadonlyMap<string, string>;
  private readonly allowed: ReadonlySet<string>;
  private readonly shown: ReadonlySet<string>;

  constructor(readonly settings: NumberRegistry["client_policies"][number]) {
    this.appliesTo = amongOrAll(settings.clients);
    this.mapped = new Map(settings.spid_map.flatMap(({ from, to }) => from.map((spid) => [folded(spid), to])));
    this.allowed = new Set(settings.spids.map(folded));
    this.shown = new Set(settings.metadata.map((name) => name.toLowerCase()));
  }

  /** Undefined if its clients are not to know of the number. */
  view(entry: Entry): Entry | undefined {
    const spid = this.mapped.get(folded(entry.spid)) ?? entry.spid;
    if (this.allowed.size > 0 && !this.allowed.has(folded(spid))) return undefined;
    const metadata = entry.metadata.split(";").filter((item) => this.shown.has(item.replace(/=.*/, "")));
    return { ...entry, spid, metadata: metadata.join(";") };
  }
}

const NO_POLICY = new Policy({ name: "", clients: [], spid_map: [], spids: [], metadata: [] });

class List {
  readonly isVisibleTo: Audience;
  private readonly changedStems: Float64Array;

  constructor(readonly plan: RegistryList) {
    this.isVisibleTo = amongOrAll(plan.clients);
    const present = [...(plan.changes ?? [])].filter(([, entry]) => entry !== null);
    this.changedStems = Float64Array.from(present, ([digits]) => stemOf(digits)).sort();
  }

  /** The longest match. A number that is removed may still be in a block. */
  find(digits: string): { called: string; value: string } | undefined {
    const whole = digits + END_OF_NUMBER;
    const changed = this.plan.changes?.get(digits);
    if (typeof changed === "string") return { called: whole, value: changed };
    return longestEntry([this.plan.table], changed === null ? digits : whole);
  }

  hasBelow(digits: string): boolean {
    return [this.plan.table.stems, this.changedStems].some((stems) => stems && hasStem(stems, digits));
  }
}

interface MailHost {
  readonly rn: string;
  readonly host: string;
  readonly isFor: Audience;
}

export class Registry implements Zone {
  readonly domain: string;
  readonly ttl: number;
  readonly mailtoService: string;
  private readonly isClient: Audience;
  private readonly lists: readonly List[];
  private readonly policies: readonly Policy[];
  /** By SPID. */
  private readonly mailHosts = new Map<string, MailHost[]>();

  constructor(
    readonly plan: RegistryPlan,
    readonly usage = new Usage(),
  ) {
    const { registry } = plan;
    this.domain = registry.domain;
    this.ttl = Math.floor(milliseconds(registry.ttl) / 1000);
    this.mailtoService = registry.mailto_service;
    this.isClient = among(registry.clients);
    this.lists = plan.lists.map((list) => new List(list));
    this.policies = registry.client_policies.map((settings) => new Policy(settings));
    for (const { spid, rn, host, clients } of registry.mailto)
      obtain(this.mailHosts, folded(spid), () => []).push({ rn: digitsOf(rn) ?? "", host, isFor: amongOrAll(clients) });
  }

  admits(client: string): boolean {
    const isAdmitted = this.isClient(client);
    if (!isAdmitted) this.usage.refused++;
    return isAdmitted;
  }

  find(digits: string, client: string): string[] {
    const policy = this.policies.find((each) => each.appliesTo(client)) ?? NO_POLICY;
    const stored = this.entryFor(digits, client);
    const entry = stored && policy.view(stored);
    this.usage.count(policy.settings.name || client, entry !== undefined);
    if (!entry) return [];
    const mail = this.mailHosts
      .get(folded(entry.spid))
      ?.find(({ rn, isFor }) => (rn === "" || rn === entry.rn) && isFor(client));
    return mail ? [uriOf(digits, entry), `mailto:+${digits}@${mail.host}`] : [uriOf(digits, entry)];
  }

  hasBelow(digits: string, client: string): boolean {
    return this.lists.some((list) => list.isVisibleTo(client) && list.hasBelow(digits));
  }

  /** The first type of list that has the number answers, with its longest match. */
  private entryFor(digits: string, client: string): Entry | undefined {
    let best: { type: string; called: string; value: string } | undefined;
    for (const list of this.lists) {
      if (best && best.type !== list.plan.type) break;
      const found = list.isVisibleTo(client) ? list.find(digits) : undefined;
      if (found && (!best || found.called.length > best.called.length)) best = { ...found, type: list.plan.type };
    }
    return best && entryOf(best.value);
  }
}
