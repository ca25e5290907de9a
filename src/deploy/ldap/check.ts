import type { LdapSettings } from "../../../schemas/ldap.js";
import { directoryFaults, unencryptedServers } from "../../ldap/settings.js";
import { mentions } from "../../routing/ruby/sources.js";
import type { Plan } from "../../runtime/plan.js";
import type { Steps } from "../../util/steps.js";
import { didYouMean, quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY, placeOfFilter } from "../gateway-element.js";
import { labelsOf } from "../routing/check-labels.js";

const at = (key: string) => [...GATEWAY, "ldap", key];

/** These ask about, or change, one called number, and would miss those that the directory gives. */
const FILTERS_OF_ONE_NUMBER = ["enum_called_remap", "http_routing", "radius_authorization"];

/** The labels that ldap_routing can give. */
export function ldapLabels({ destinations, error_label: errorLabel }: LdapSettings): string[] {
  return [...destinations.map(({ label }) => label), errorLabel].filter(Boolean);
}

function* checkFilter(plan: Plan, compilation: Compilation): Steps {
  const { settings, routes } = plan.routing;
  const { keys, destinations, then_dialled: thenDialled, error_label: errorLabel } = settings.ldap;
  if (keys.length === 0) compilation.error(at("keys"), "the filter ldap_routing needs ldap.keys");
  if (destinations.length === 0)
    compilation.error(at("destinations"), "the filter ldap_routing needs ldap.destinations");
  const served = yield* labelsOf(routes);
  const keyNames = keys.map(({ attribute }) => attribute.toLowerCase());
  for (const { attribute, label, only_if_key: onlyIfKey } of destinations) {
    if (label !== "" && !served.has(label))
      compilation.warn(
        at("destinations"),
        `no route has the routeset_name ${quote(label)}, so ${attribute} is never called${didYouMean(label, served)}`,
      );
    if (onlyIfKey && !keyNames.includes(attribute.toLowerCase()))
      compilation.warn(
        at("destinations"),
        `${attribute} has only_if_key, but is not in ldap.keys, so it is never called`,
      );
  }
  const goesOn = settings.ldap.on_not_found === "continue" || settings.ldap.on_failure === "continue";
  if (goesOn && !thenDialled && (errorLabel === "" || !served.has(errorLabel)))
    compilation.warn(at("error_label"), "no route has ldap.error_label, so a number that LDAP lacks has no route");
  const place = placeOfFilter(plan, "ldap_routing");
  for (const filter of FILTERS_OF_ONE_NUMBER.filter((name) => placeOfFilter(plan, name) > place))
    compilation.warn([...GATEWAY, "filters"], `${filter} sees the dialled number only, not those that LDAP gives`);
}

export function* checkLdap(plan: Plan, compilation: Compilation): Steps {
  const { ruby, settings } = plan.routing;
  const { ldap } = plan.lookUps;
  const hasFilter = placeOfFilter(plan, "ldap_routing") >= 0;
  const scriptAsks = mentions(ruby, /\bldap_required\b/);
  const isAsked = hasFilter || scriptAsks;
  // A call has one answer of each kind, so the filter would call the numbers of the script's entry.
  if (hasFilter && scriptAsks)
    compilation.error([...GATEWAY, "filters"], "the filter ldap_routing and a script cannot both ask LDAP");
  if (mentions(ruby, /\binclude\s+LdapRouting\b/) && !mentions(ruby, /\bmodule\s+LdapRouting\b/))
    compilation.error([...GATEWAY, "filters"], "a script cannot include LdapRouting: list ldap_routing in filters");
  if (isAsked && !ldap) compilation.error(at("servers"), "LDAP is asked, but ldap.servers is empty");
  if (hasFilter) yield* checkFilter(plan, compilation);
  if (!isAsked && (ldap || settings.ldap.destinations.length > 0))
    compilation.warn([...GATEWAY, "ldap"], "ldap has no effect without the filter ldap_routing, or a script that asks");
  if (!ldap) return;
  for (const [key, message] of directoryFaults(ldap)) compilation.error(at(key), message);
  for (const url of ldap.bind_dn === "" ? [] : unencryptedServers(ldap))
    compilation.warn(at("servers"), `${url} gets bind_password unencrypted: use ldaps:// or start_tls`);
}
