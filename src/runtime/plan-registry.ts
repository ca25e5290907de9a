import type { RegistryPlan } from "./plan-look-ups.js";

export type RegistryList = RegistryPlan["lists"][number] & {
  /** Whole numbers that differ from the file, each with its entry, or null if it is removed. */
  readonly changes?: ReadonlyMap<string, string | null>;
};
