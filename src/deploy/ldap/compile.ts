import { gatewaySchema, type Gateway } from "../../../schemas/gateway.js";
import type { LookUpPlan } from "../../runtime/plan-look-ups.js";
import { elementAt } from "../../tree/element.js";
import { typed } from "../../tree/shape.js";
import { textOf } from "../../util/json.js";
import type { Compilation } from "../compilation.js";

const readGateway = typed<Gateway>(gatewaySchema);

export function compileLdap(compilation: Compilation): Pick<LookUpPlan, "ldap"> {
  const settings = compilation.members(readGateway, "gateways")[0]?.ldap;
  if (!settings || settings.servers.length === 0) return {};
  const { servers, start_tls, bind_dn, bind_password, base_dns, filter } = settings;
  const { timeout, polling_interval, cache_for, stale_for } = settings;
  const authorities = settings.trusted_certificates.flatMap(
    (name) => textOf(elementAt(compilation.configuration, ["certificates", name])?.values.certificate) || [],
  );
  const access = { servers, start_tls, bind_dn, bind_password, base_dns, filter, authorities };
  return { ldap: { ...access, timeout, polling_interval, cache_for, stale_for } };
}
