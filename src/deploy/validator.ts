/** Everything that can be known of a configuration without running it. */
import { STANDARD_SCRIPTS } from "../../schemas/gateway.js";
import type { Simulation } from "../../schemas/route-test.js";
import type { RoutingFilter } from "../routing/filter.js";
import { openRouter } from "../routing/router.js";
import { standardScript } from "../routing/scripts.js";
import type { Router } from "../routing/types.js";
import type { Blobs } from "../tree/draft.js";
import { childOf, type Element } from "../tree/element.js";
import { Failure, faultsIn, messageOf, summarize, type Fault } from "../util/failure.js";
import { needHeap } from "../util/heap.js";
import type { JsonObject } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { inTurns } from "../util/steps.js";
import { didYouMean, quote } from "../util/words.js";
import { build, buildInSteps, compileInSteps, type Compiled } from "./compile.js";
import { GATEWAY } from "./gateway-element.js";
import { proveRouteRules } from "./route-rules/prove.js";
import { runRouteTests, type TestResult } from "./route-tests.js";
import { describeDecision, simulate } from "./simulate.js";
import { doubtsAbout } from "./simulation-doubts.js";

export interface Proof extends Compiled {
  readonly errors: readonly Fault[];
  readonly warnings: readonly Fault[];
  readonly tests: readonly TestResult[];
  /** Present if there are route rules, and they were tried. */
  readonly rules?: readonly TestResult[];
}

/** Whether it can route calls, even if not as its route tests and route rules want. */
export const isRoutable = ({ errors }: Pick<Proof, "errors">): boolean =>
  errors.every(({ path }) => /^\/configurations\/[^/]+\/route_(tests|rules)\//.test(path));

export function invalid(what: string, { errors, warnings }: Pick<Proof, "errors" | "warnings">): Failure {
  return new Failure(422, `${what} failed: ${summarize(errors)}`, errors, warnings);
}

export class Validator {
  private readonly verdicts = new WeakMap<Element, boolean>();
  /** Readers who ask at the same time share one check. */
  private readonly checking = new Map<Element, Promise<boolean>>();
  /** Keeps the latest files parsed between a validation and the activation that follows it. */
  private latest: Compiled | undefined;

  constructor(readonly filters: readonly RoutingFilter[]) {}

  build(configuration: Element, blobs: Blobs): Compiled {
    this.latest = this.sound(configuration) ?? build(configuration, blobs, this.filters);
    return this.latest;
  }

  /** As `build`, for a thread that has other work to do. */
  async buildInTurns(configuration: Element, blobs: Blobs): Promise<Compiled> {
    this.latest = this.sound(configuration) ?? (await inTurns(buildInSteps(configuration, blobs, this.filters)));
    return this.latest;
  }

  /** Validates, loads the script and runs the route tests and route rules. */
  async prove(configuration: Element, blobs: Blobs): Promise<Proof> {
    const compiled = await this.compile(configuration, blobs);
    const { plan, compilation } = compiled;
    const hasTests = ["route_tests", "route_rules"].some((collection) => childOf(configuration, collection).size > 0);
    const needsRouter = plan.routing.ruby !== undefined || hasTests;
    const results = needsRouter && compilation.errors.count === 0 ? await this.test(compiled) : { tests: [] };
    this.verdicts.set(configuration, compilation.errors.count === 0);
    return { ...compiled, errors: compilation.errors.list(), warnings: compilation.warnings.list(), ...results };
  }

  /** The same, with the warnings that take too long for an activation to wait for. */
  async review(configuration: Element, blobs: Blobs): Promise<Proof> {
    const proof = await this.prove(configuration, blobs);
    if (proof.errors.length > 0) return proof;
    await (await import("./impact/unreached.js")).warnOfUnreachedRoutes(proof);
    return { ...proof, warnings: proof.compilation.warnings.list() };
  }

  /** Whatever fails, the script's loading too, becomes an error of the compilation. */
  async test(compiled: Compiled): Promise<Pick<Proof, "tests" | "rules">> {
    const examine = (router: Router) => {
      for (const { script, message } of router.warnings ?? [])
        compiled.compilation.warn(["routing_scripts", script, "content"], message);
      return runRouteTests(compiled, router);
    };
    const tests = await this.withRouter(compiled, examine).catch((error: unknown) => {
      if (compiled.compilation.errors.count === 0) throw error;
    });
    const rules = tests ? await proveRouteRules(compiled) : [];
    return { tests: tests ?? [], ...(rules.length > 0 && { rules }) };
  }

  /** The outcome of the last proof of this very configuration. Without one, that of all but the script and the tests. */
  async isValid(configuration: Element, blobs: Blobs): Promise<boolean> {
    const hasNoErrors = async () => (await this.compile(configuration, blobs)).compilation.errors.count === 0;
    const check = () => hasNoErrors().finally(() => this.checking.delete(configuration));
    const verdict = this.verdicts.get(configuration) ?? (await obtain(this.checking, configuration, check));
    // A proof may have ended meanwhile, and it knows more.
    return obtain(this.verdicts, configuration, () => verdict);
  }

  private sound(configuration: Element): Compiled | undefined {
    const { compilation } = this.latest ?? {};
    return compilation?.configuration === configuration && compilation.errors.count === 0 ? this.latest : undefined;
  }

  private async compile(configuration: Element, blobs: Blobs): Promise<Compiled> {
    this.latest = await inTurns(compileInSteps(configuration, blobs, this.filters));
    return this.latest;
  }

  async simulate(configuration: Element, blobs: Blobs, simulation: Simulation): Promise<JsonObject> {
    const { nap } = simulation.call_params;
    const naps = childOf(configuration, "naps");
    if (nap !== "" && !naps.get(nap)) {
      const message = `call_params.nap ${quote(nap)} is not in naps${didYouMean(nap, naps.names())}`;
      throw invalid("Simulation", { errors: [{ path: "/call_params/nap", message }], warnings: [] });
    }
    const compiled = await this.buildInTurns(configuration, blobs);
    const decision = await this.withRouter(compiled, async (router) =>
      simulate(compiled.plan, router, simulation, true),
    );
    const reply = describeDecision(compiled.plan, decision, simulation);
    const warnings = [...faultsIn(reply.warnings), ...doubtsAbout(simulation, configuration)];
    return { ...reply, warnings: warnings.length > 0 ? warnings : undefined };
  }

  /** Throws 422 if the configuration cannot route at all. It indexes no table, which for a large one would be slow. */
  async requireRoutable(compiled: Compiled): Promise<void> {
    const { plan, compilation } = compiled;
    if (compilation.errors.count > 0 && isRoutable({ errors: compilation.errors.list() })) return;
    await this.withRouter({ compilation, plan: { ...plan, routing: { ...plan.routing, routes: [] } } }, () =>
      Promise.resolve(),
    );
  }

  /** Throws 422 if the configuration cannot route at all. */
  async withRouter<T>({ plan, compilation }: Compiled, use: (router: Router) => Promise<T>): Promise<T> {
    const { ruby, routes } = plan.routing;
    needHeap(routes.length * 50);
    const { routing_script: wanted } = plan.routing.settings;
    if (wanted !== "" && !ruby && !standardScript(wanted)) {
      const known = [...childOf(compilation.configuration, "routing_scripts").names(), ...STANDARD_SCRIPTS];
      const message = `routing_script ${quote(wanted)} is not in routing_scripts${didYouMean(wanted, known)}`;
      compilation.error([...GATEWAY, "routing_script"], message);
    }
    const router =
      compilation.errors.count > 0
        ? undefined
        : await openRouter(plan.routing, this.filters).catch((error: unknown) => {
            if (error instanceof Failure) throw error;
            const message = messageOf(error);
            const script =
              Object.keys(ruby?.scripts ?? {}).find((name) => message.startsWith(`${name}:`)) ?? ruby?.main;
            compilation.error(script ? ["routing_scripts", script, "content"] : ["gateways", "gateway"], message);
          });
    if (!router) throw invalid("Routing", { errors: compilation.errors.list(), warnings: [] });
    return use(router).finally(() => router.close());
  }
}
