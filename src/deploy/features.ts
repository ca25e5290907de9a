/** The one list of features. Each is a folder, with a compile.ts for its part of the plan and a check.ts. */
import type { Plan } from "../runtime/plan.js";
import type { Steps } from "../util/steps.js";
import { checkApplications } from "./applications/check.js";
import { checkCluster } from "./cluster/check.js";
import type { Compilation } from "./compilation.js";
import { checkCostBands } from "./cost-bands/check.js";
import { checkElements } from "./elements/check.js";
import { checkEnum } from "./enum/check.js";
import { compileEnum } from "./enum/compile.js";
import { checkForking } from "./forking/check.js";
import { checkLdap } from "./ldap/check.js";
import { compileLdap } from "./ldap/compile.js";
import { checkLists } from "./lists/check.js";
import { checkMedia } from "./media/check.js";
import { compileMedia } from "./media/compile.js";
import { checkNaps } from "./naps/check.js";
import { compileNaps } from "./naps/compile.js";
import { checkRegistries } from "./number-registries/check.js";
import { compileRegistries } from "./number-registries/compile.js";
import { checkNumberRules } from "./number-rules/check.js";
import { checkPatterns } from "./patterns/check.js";
import { checkQuality } from "./quality/check.js";
import { checkRadius } from "./radius/check.js";
import { compileRadius } from "./radius/compile.js";
import { checkRateDecks } from "./rate-decks/check.js";
import { compileRateDecks } from "./rate-decks/compile.js";
import { checkRecords } from "./records/check.js";
import { checkRegistrar } from "./registrar/check.js";
import { compileRegistrar } from "./registrar/compile.js";
import { checkRouting } from "./routing/check.js";
import { compileRouting } from "./routing/compile.js";
import { checkScripts } from "./scripts/check.js";
import { checkSip } from "./sip/check.js";
import { compileSip } from "./sip/compile.js";
import { checkSnmp } from "./snmp/check.js";
import { checkStir } from "./stir/check.js";
import { compileStir } from "./stir/compile.js";
import { checkSyslog } from "./syslog/check.js";
import { compileSyslog } from "./syslog/compile.js";

/**
 * Sees the whole plan. Errors stop an activation. Warnings are what an experienced operator would point out.
 * One that looks at routes returns its steps.
 */
export type Check = (plan: Plan, compilation: Compilation) => Steps | void;

/** For a feature whose settings another feature puts in the plan. */
const compileNothing = () => ({});

/** Compiles each feature, and gives their checks unrun. Both go in the order listed, and so do their faults. */
export function compileFeatures(compilation: Compilation): { plan: Plan; checks: readonly Check[] } {
  const checks: Check[] = [];
  function feature<Part>(compile: (compilation: Compilation) => Part, check: Check): Part {
    checks.push(check);
    return compile(compilation);
  }

  const plan: Plan = {
    name: compilation.name,
    ...feature(compileNothing, checkElements),
    routing: { ...feature(compileRouting, checkRouting).routing, ...feature(compileRateDecks, checkRateDecks) },
    ...feature(compileNothing, checkCostBands),
    ...feature(compileNothing, checkNumberRules),
    ...feature(compileNothing, checkLists),
    ...feature(compileNothing, checkScripts),
    ...feature(compileNothing, checkPatterns),
    ...feature(compileNaps, checkNaps),
    ...feature(compileSip, checkSip),
    ...feature(compileNothing, checkCluster),
    ...feature(compileRegistrar, checkRegistrar),
    ...feature(compileNothing, checkForking),
    ...feature(compileNothing, checkRecords),
    ...feature(compileNothing, checkSnmp),
    lookUps: {
      ...feature(compileRadius, checkRadius),
      ...feature(compileEnum, checkEnum),
      ...feature(compileLdap, checkLdap),
      ...feature(compileRegistries, checkRegistries),
    },
    ...feature(compileMedia, checkMedia),
    ...feature(compileNothing, checkQuality),
    ...feature(compileNothing, checkApplications),
  };
  return {
    plan: {
      ...plan,
      ...feature(() => compileStir(plan, compilation), checkStir),
      ...feature(() => compileSyslog(plan, compilation), checkSyslog),
    },
    checks,
  };
}
