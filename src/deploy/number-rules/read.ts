import type { Nap } from "../../../schemas/nap.js";
import { numberRulesSchema, type NumberRules } from "../../../schemas/number-rules.js";
import type { RoutingNap } from "../../routing/types.js";
import { typed } from "../../tree/shape.js";
import { byName, memoize } from "../../util/maps.js";
import type { Compilation } from "../compilation.js";

const readNumberRules = typed<NumberRules>(numberRulesSchema);

export const numberRulesOf = memoize((compilation: Compilation) =>
  byName(compilation.members(readNumberRules, "number_rules")),
);

export function compileNumberRules(
  compilation: Compilation,
  nap: Nap,
): Pick<RoutingNap, "incomingNumberRules" | "outgoingNumberRules"> {
  const all = numberRulesOf(compilation);
  return {
    incomingNumberRules: all.get(nap.incoming_number_rules),
    outgoingNumberRules: all.get(nap.outgoing_number_rules),
  };
}
