/** What the checks of several features ask of gateways/gateway. */
import type { Plan } from "../runtime/plan.js";

export const GATEWAY = ["gateways", "gateway"];

/** Where a filter is in the gateway's list, or -1. */
export const placeOfFilter = ({ routing }: Plan, filter: string) =>
  routing.settings.filters.findIndex((name) => name.replace(/\.rb$/, "") === filter);
