import {
  registrarSchema,
  registrationDomainSchema,
  registrationUserSchema,
  type Registrar,
  type RegistrationDomain,
  type RegistrationUser,
} from "../../../schemas/registration-domain.js";
import type { Plan } from "../../runtime/plan.js";
import { typed } from "../../tree/shape.js";
import type { Compilation } from "../compilation.js";

const readDomain = typed<RegistrationDomain>(registrationDomainSchema);
const readRegistrar = typed<Registrar>(registrarSchema);
const readUser = typed<RegistrationUser>(registrationUserSchema);

export function compileRegistrar(compilation: Compilation): Pick<Plan, "domains"> {
  const domains = compilation.members(readDomain, "sip_registration_domains").map((domain) => ({
    domain,
    registrars: compilation.members(
      readRegistrar,
      "sip_registration_domains",
      domain.name,
      "sip_registration_registrars",
    ),
    users: compilation.members(readUser, "sip_registration_domains", domain.name, "sip_registration_users"),
  }));
  return { domains };
}
