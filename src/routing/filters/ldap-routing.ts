import type { LdapSettings } from "../../../schemas/ldap.js";
import { objectOf, textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { readDialable } from "../../util/written-numbers.js";
import { isEmergency } from "../emergency.js";
import type { Routing, RoutingFilter, Target } from "../filter.js";

const MOST_VALUES = 4;

const isSameName = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();

/** A simulation may give one value in place of a list. */
function valuesOf({ entry }: JsonObject, attribute: string): string[] {
  const [, values = []] = Object.entries(objectOf(entry)).find(([name]) => isSameName(name, attribute)) ?? [];
  return [values].flat().map(textOf);
}

function targetsOf(answer: JsonObject, settings: LdapSettings, routing: Routing): Target[] {
  const key = textOf(answer.found_by ?? settings.keys[0]?.attribute);
  return settings.destinations.flatMap(({ attribute, label, only_if_key: onlyIfKey }) => {
    if (onlyIfKey && !isSameName(attribute, key)) return [];
    const values = valuesOf(answer, attribute);
    if (values.length === 0) routing.note(`The entry has no ${attribute}`);
    if (values.length > MOST_VALUES) routing.note(`Only the first ${MOST_VALUES} values of ${attribute} are called`);
    return values.slice(0, MOST_VALUES).flatMap((value) => {
      const found = readDialable(value);
      if (!found) routing.note(`Its ${attribute} ${quote(value)} is skipped: it is no number or SIP address`);
      return found ? [{ called: found.user, host: found.host, label }] : [];
    });
  });
}

/** Routes a call to the numbers of the directory entry that has the called number, one after another. */
export const ldapRouting: RoutingFilter = {
  name: "ldap_routing",
  before(routing) {
    const { call, table } = routing;
    const settings = table.plan.settings.ldap;
    if (isEmergency(call)) {
      routing.note("LDAP is not asked about an emergency call");
      return undefined;
    }
    const answer = routing.answer("ldap");
    // A redirection brings the answer about the number that was dialled first.
    const isOfOtherNumber = routing.params.contacts && (answer?.value ?? call.called) !== call.called;
    if (!answer || isOfOtherNumber) return { lookUp: { kind: "ldap", query: { value: call.called } } };
    const result = textOf(answer.result);
    const problem = answer.problem === undefined ? "" : ` (${textOf(answer.problem)})`;
    const age = answer.stale ? ", from an old copy" : "";
    const found = answer.dn === undefined ? "an entry" : textOf(answer.dn);
    routing.note(`LDAP answers ${result === "ok" ? found : result} for "${call.called}"${age}${problem}`);

    const targets = result === "ok" ? targetsOf(answer, settings, routing) : [];
    if (targets.length === 0) {
      const hasAnswered = ["ok", "not_found", "ambiguous"].includes(result);
      if (hasAnswered && settings.on_not_found === "refuse") return { refuse: "unallocated_number" };
      if (!hasAnswered && settings.on_failure === "refuse") return { refuse: "temporary_failure" };
      if (settings.error_label !== "") targets.push({ label: settings.error_label });
    }
    routing.targets = settings.then_dialled ? [...targets, { label: "" }] : targets;
    return undefined;
  },
  after(candidates, routing) {
    const label = routing.target?.label;
    if (!label) return candidates;
    return routing.without(candidates, (route) => route.routeset_name !== label && `it lacks the label "${label}"`);
  },
};
