import type { DnsGroup, NumberRegistry } from "../../schemas/enum.js";
import type { Gateway } from "../../schemas/gateway.js";
import type { RadiusPlan } from "../../schemas/radius.js";
import type { PrefixTable } from "../routing/prefix-table.js";

/** In a registry's table, this follows the digits of a whole number. Digits without it are a block. */
export const END_OF_NUMBER = "$";

export interface RegistryPlan {
  readonly registry: NumberRegistry;
  /** In order of precedence. A table's values are what follows the number in its URI, such as ";spid=1234;npdi@host". */
  readonly lists: readonly {
    readonly type: string;
    readonly clients: readonly string[];
    readonly table: PrefixTable;
  }[];
}

/** The one of `groups` that ENUM asks: enum.dns_group, or else the only one. Empty if there is none. */
export function dnsGroupFor(settings: Gateway, groups: readonly string[]): string {
  const only = groups.length === 1 ? groups[0] : undefined;
  return settings.enum.dns_group || (only ?? "");
}

export interface LookUpPlan {
  readonly dnsGroups: readonly DnsGroup[];
  /** Those that are enabled. */
  readonly registries: readonly RegistryPlan[];
  readonly radius: RadiusPlan;
}
