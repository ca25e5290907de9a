import type { DnsGroup, NumberRegistry } from "../../schemas/enum.js";
import type { Gateway } from "../../schemas/gateway.js";
import type { LdapPlan } from "../../schemas/ldap.js";
import type { RadiusPlan } from "../../schemas/radius.js";
import type { PrefixTable } from "../routing/prefix-table.js";

/** In a registry's table, this follows the digits of a whole number. Digits without it are a block. */
export const END_OF_NUMBER = "$";

export interface RegistryList {
  readonly type: string;
  readonly clients: readonly string[];
  /** Its values are entries, as enum/entry.ts writes them. */
  readonly table: PrefixTable;
  /** Whole numbers that differ from the file, each with its entry, or null if it is removed. */
  readonly changes?: ReadonlyMap<string, string | null>;
}

export interface RegistryPlan {
  readonly registry: NumberRegistry;
  /** In order of precedence. */
  readonly lists: readonly RegistryList[];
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
  /** Present if the gateway has ldap.servers. */
  readonly ldap?: LdapPlan;
}
