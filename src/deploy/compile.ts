/** Turns a configuration into a plan, and finds what is wrong with it on the way. */
import { headerRulesSchema, type HeaderRules } from "../../schemas/header-rules.js";
import { hostPortRangeSchema, type HostPortRange } from "../../schemas/host-port-range.js";
import { napSchema, type Nap } from "../../schemas/nap.js";
import { profileSchema, type Profile } from "../../schemas/profile.js";
import type { RoutingFilter } from "../routing/filter.js";
import type { Plan } from "../runtime/plan.js";
import type { Blobs } from "../tree/draft.js";
import type { Element } from "../tree/element.js";
import { needHeap } from "../util/heap.js";
import { CHECKS } from "./checks/all.js";
import { typed } from "../tree/shape.js";
import { Compilation } from "./compilation.js";
import { compileLookUps } from "./compile-look-ups.js";
import { compileMedia } from "./compile-media.js";
import { compileRouting } from "./compile-routing.js";
import { compileDomains, compileListeners } from "./compile-sip.js";

const readNap = typed<Nap>(napSchema);
const readProfile = typed<Profile>(profileSchema);
const readPortRange = typed<HostPortRange>(hostPortRangeSchema);
const readHeaderRules = typed<HeaderRules>(headerRulesSchema);

export interface Compiled {
  /** Fit to run only if the compilation has no errors. */
  readonly plan: Plan;
  readonly compilation: Compilation;
}

/** Leaves out the checks that building a plan does not need. For configurations that have passed them. */
export function build(configuration: Element, blobs: Blobs, filters: readonly RoutingFilter[]): Compiled {
  const compilation = new Compilation(configuration, blobs, filters);
  const naps = compilation.members(readNap, "naps");
  const plan: Plan = {
    name: compilation.name,
    routing: compileRouting(compilation, naps),
    naps,
    profiles: compilation.members(readProfile, "profiles"),
    listeners: compileListeners(compilation),
    portRanges: compilation.members(readPortRange, "host_port_ranges"),
    headerRules: compilation.members(readHeaderRules, "sip_header_manipulation_cfgs"),
    domains: compileDomains(compilation),
    lookUps: compileLookUps(compilation),
    media: compileMedia(compilation),
  };
  return { plan, compilation };
}

export function compile(configuration: Element, blobs: Blobs, filters: readonly RoutingFilter[]): Compiled {
  const compiled = build(configuration, blobs, filters);
  needHeap(compiled.plan.routing.routes.length * 500);
  for (const check of CHECKS) check(compiled.plan, compiled.compilation);
  return compiled;
}
