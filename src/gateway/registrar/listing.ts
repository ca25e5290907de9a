/** Lists and removes registrations for an operator. */
import { isIP } from "node:net";
import type { PhoneRegistration, RegistrationPage } from "../../../schemas/registrations.js";
import { cursorOf, registrationKey } from "../../runtime/registration-order.js";
import { fromWire } from "../../sip/syntax.js";
import { parseUri } from "../../sip/uri.js";
import { canonical } from "../../util/addresses.js";
import { inSlices } from "../../util/async.js";
import { Failure } from "../../util/failure.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { didYouMean, quote } from "../../util/words.js";
import type { Binding } from "../location/bindings.js";
import type { Domain } from "../location/domain.js";
import type { Core } from "../model.js";

interface Row {
  readonly key: string;
  readonly binding: Binding;
}

const keyOf = ({ domain, user, contact }: Binding) => registrationKey({ domain, user, contact: fromWire(contact) });
const byKey = (a: Row, b: Row) => (a.key < b.key ? -1 : 1);

function keyIn(cursor: string): string {
  const key = Buffer.from(cursor, "base64url").toString();
  if (cursor !== "" && (cursorOf(key) !== cursor || key.split("\0").length < 3))
    throw new Failure(400, "The parameter cursor must be the `next` of an earlier page");
  return key;
}

function describe(binding: Binding, now: number): PhoneRegistration {
  const { user, domain, contact, nap, source, expiresAt, q, upstream } = binding;
  const host = canonical(parseUri(contact)?.host ?? "");
  return {
    user,
    domain,
    contact: fromWire(contact),
    nap,
    address: source.address,
    port: source.port,
    transport: source.listener.transport,
    behind_nat: isIP(host) !== 0 && host !== source.address,
    user_agent: fromWire(binding.userAgent ?? ""),
    expires_in: Math.max(0, Math.ceil((expiresAt - now) / 1000)),
    q,
    registrar: upstream?.nap,
  };
}

export class Listing {
  /** `domains` gives those that are enabled, by host. */
  constructor(
    private readonly core: Pick<Core, "bindings" | "clock" | "configuration">,
    private readonly domains: () => ReadonlyMap<string, Domain>,
  ) {}

  /** Calls share this thread, so it steps aside as it goes, and never sorts more than two pages. */
  async page(input: JsonObject): Promise<RegistrationPage> {
    const fits = this.filterOf(input);
    const after = keyIn(textOf(input.cursor));
    const limit = Number(input.limit);
    const rows: Row[] = [];
    let beyond: string | undefined;
    let total = 0;
    const cut = () => {
      rows.sort(byKey);
      beyond = rows.splice(limit)[0]?.key ?? beyond;
    };
    await inSlices(this.core.bindings.all(), (binding) => {
      if (!fits(binding)) return;
      total++;
      const key = keyOf(binding);
      if (key <= after || (beyond !== undefined && key >= beyond)) return;
      if (rows.push({ key, binding }) > 2 * limit) cut();
    });
    cut();
    const now = this.core.clock.monotonic();
    const last = rows.at(-1);
    return {
      registrations: rows.map(({ binding }) => describe(binding, now)),
      total,
      next: last && beyond !== undefined ? cursorOf(last.key) : null,
    };
  }

  /** Without a `contact`, all of the user's. */
  remove(input: JsonObject): JsonObject {
    const { bindings, clock } = this.core;
    const domain = this.domainNamed(textOf(input.domain));
    const user = textOf(input.user);
    const all = bindings.of(domain.host, user);
    const chosen = all.filter(({ contact }) => input.contact === undefined || fromWire(contact) === input.contact);
    if (chosen.length === 0) {
      const where = all.length > 0 ? ` with the contact ${quote(textOf(input.contact))}` : "";
      throw new Failure(404, `${quote(`${user}@${domain.host}`)} is not registered${where}`);
    }
    for (const binding of chosen) bindings.remove(binding);
    return { element: domain.settings.name, removed: chosen.map((binding) => describe(binding, clock.monotonic())) };
  }

  /** A name that is mistyped must not read as "nobody is registered". */
  private filterOf(input: JsonObject): (binding: Binding) => boolean {
    const { naps } = this.core.configuration;
    const host = input.domain ? this.domainNamed(textOf(input.domain)).host : "";
    const nap = textOf(input.nap);
    if (nap !== "" && !naps.has(nap))
      throw new Failure(404, `The active configuration has no NAP ${quote(nap)}${didYouMean(nap, naps.keys())}`);
    const user = textOf(input.user).toLowerCase();
    const agent = textOf(input.user_agent).toLowerCase();
    const address = canonical(textOf(input.address));
    const isWholeAddress = isIP(address) !== 0;
    return (binding) =>
      (host === "" || binding.domain === host) &&
      (nap === "" || binding.nap === nap) &&
      (isWholeAddress ? binding.source.address === address : binding.source.address.startsWith(address)) &&
      (user.includes("@") ? `${binding.user}@${binding.domain}` : binding.user).toLowerCase().includes(user) &&
      (agent === "" ||
        fromWire(binding.userAgent ?? "")
          .toLowerCase()
          .includes(agent));
  }

  private domainNamed(name: string): Domain {
    const domains = this.domains();
    const domain = domains.get(canonical(name)) ?? [...domains.values()].find(({ settings }) => settings.name === name);
    if (domain) return domain;
    const hint = didYouMean(name, domains.keys());
    throw new Failure(404, `The active configuration has no enabled registration domain ${quote(name)}${hint}`);
  }
}
