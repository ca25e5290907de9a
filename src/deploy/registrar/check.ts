import type { Plan } from "../../runtime/plan.js";
import { canonical } from "../../util/addresses.js";
import { milliseconds } from "../../util/duration.js";
import type { Compilation } from "../compilation.js";

export function checkRegistrar({ domains }: Plan, compilation: Compilation): void {
  const names = new Set<string>();
  for (const { domain, registrars, users } of domains.filter((each) => each.domain.enabled)) {
    const path = (attribute: string) => ["sip_registration_domains", domain.name, attribute];
    const host = canonical(domain.domain_name);
    if (host === "" || names.has(host))
      compilation.error(path("domain_name"), "domain_name is empty, or is that of another domain");
    names.add(host);
    if (domain.naps.length === 0) compilation.warn(path("naps"), "it has no naps, so no phone can register");
    if (domain.registration_method === "Forwarding" && !registrars.some((registrar) => registrar.nap !== "")) {
      compilation.warn(path("registration_method"), "it has no registrar to forward to, so no phone can register");
    }
    if (milliseconds(domain.min_contact_expire) > milliseconds(domain.max_contact_expire)) {
      compilation.error(path("min_contact_expire"), "min_contact_expire is above max_contact_expire");
    }
    for (const user of users.filter((each) => each.password === "")) {
      compilation.warn(
        [...path("sip_registration_users"), user.name],
        "it has no password, so it cannot register here",
      );
    }
  }
}
