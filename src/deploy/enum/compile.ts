import { dnsGroupSchema, type DnsGroup } from "../../../schemas/enum.js";
import type { LookUpPlan } from "../../runtime/plan-look-ups.js";
import { typed } from "../../tree/shape.js";
import type { Compilation } from "../compilation.js";

const readDnsGroup = typed<DnsGroup>(dnsGroupSchema);

export function compileEnum(compilation: Compilation): Pick<LookUpPlan, "dnsGroups"> {
  return { dnsGroups: compilation.members(readDnsGroup, "dns_groups") };
}
