import type { RegistrationDomain } from "../../../schemas/registration-domain.js";
import type { DomainPlan } from "../../runtime/plan.js";
import type { Message } from "../../sip/message.js";
import { parameter } from "../../sip/syntax.js";
import { parseAddress, parseUri, unescapeUser, uriOf } from "../../sip/uri.js";
import { canonical } from "../../util/addresses.js";
import { seconds } from "../../util/duration.js";

/** What a REGISTER asks for. */
export interface RegistrationRequest {
  readonly user: string;
  /** "*" is all of the user's, and "" only asks which there are. */
  readonly contact: string;
  /** In seconds, within the domain's bounds. 0 removes. */
  readonly expiry: number;
  readonly q?: number;
}

/** RFC 3261 §20.10. Phones also write .5 and 0.5000. Any other value counts as none, and is no reason to refuse. */
function qOf(parameters: string): number | undefined {
  const written = parameter(parameters, "q") ?? "";
  return /^(\d+\.?\d*|\.\d+)$/.test(written) && Number(written) <= 1 ? Number(Number(written).toFixed(3)) : undefined;
}

/** A registration domain under one plan. */
export class Domain {
  readonly settings: RegistrationDomain;
  readonly host: string;
  /** The NAPs of its registrars, best first. */
  readonly registrars: readonly string[];
  readonly passwords: ReadonlyMap<string, string>;

  constructor({ domain, registrars, users }: DomainPlan) {
    this.settings = domain;
    this.host = canonical(domain.domain_name);
    this.registrars = registrars.toSorted((a, b) => a.priority - b.priority).map(({ nap }) => nap);
    this.passwords = new Map(users.map(({ name, password }) => [name, password]));
  }

  /** Whether it leaves the passwords of its users to this NAP. */
  isRegistrar(nap: string): boolean {
    return this.settings.registration_method === "Forwarding" && this.registrars.includes(nap);
  }

  /** RFC 3261 §10.3, steps 5 to 7. A number is the status to refuse with. Only a request's first contact counts. */
  requestOf(register: Message): RegistrationRequest | 400 | 404 | 423 {
    const { settings } = this;
    const user = unescapeUser(uriOf(register.to)?.user ?? "");
    if (user === "" || user.length > 128) return 404;
    const { uri: contact, parameters } = parseAddress(register.all("contact")[0] ?? "");
    const written = parameter(parameters, "expires") ?? register.get("expires");
    const asked = written !== undefined && /^\d+$/.test(written) ? Number(written) : undefined;
    if (contact === "*" ? asked !== 0 : contact !== "" && (contact.length > 512 || !parseUri(contact)?.host))
      return 400;
    if (contact !== "" && asked && asked < seconds(settings.min_contact_expire)) return 423;
    return {
      user,
      contact,
      q: qOf(parameters),
      expiry: Math.min(asked ?? seconds(settings.default_contact_expire), seconds(settings.max_contact_expire)),
    };
  }

  /** @deprecated Use `requestOf`. */
  wishOf(register: Message): RegistrationRequest | 400 | 404 | 423 {
    return this.requestOf(register);
  }
}
