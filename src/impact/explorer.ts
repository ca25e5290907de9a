/** Splits the calls from a NAP into classes, and has each side's engine route an example of each. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { isEmergency } from "../routing/emergency.js";
import { obtain } from "../util/maps.js";
import { Doubts, runsOwnCode } from "./doubts.js";
import { Observer } from "./observer.js";
import type { NumberName } from "./remaps.js";
import { Partition, type NumberClass } from "./sets/classes.js";
import { OverBudget, type NumberSet, type State } from "./sets/states.js";
import { mayRun, type Budget, type Probe, type Routed, type Side } from "./side.js";
import { Calendar, verificationsOf, type Moment, type Verification } from "./situations.js";

/** A script takes about this many times as long as the engine. */
const SCRIPT_COST = 50;
const CALLS_PER_TURN = 200;
/** With a script or an extension, every class is tried in a table of up to this size. */
const MOST_ROUTES_TRIED = 5000;

/** Holds every call that is of interest, by its numbers as they arrive. */
export interface Focus {
  readonly called: NumberSet;
  readonly calling: NumberSet;
}

/** All of a call but its NAP and its two main numbers. */
export interface Context {
  readonly asserted: NumberClass;
  readonly diverting: NumberClass;
  readonly verification: Verification;
  readonly moment: Moment;
}

export interface Trial {
  readonly probe: Probe;
  /** By each side. */
  readonly routed: readonly Routed[];
}

export interface Cell {
  readonly calling: NumberClass;
  readonly context: Context;
  readonly trial: Trial;
  /** The same call in an outage, where that brings out routes that the trial hides. */
  readonly spare?: Trial;
}

export interface Question {
  readonly nap: string;
  readonly focus: Focus;
  /** The sets that a class must not straddle, once it is known which routes it takes. */
  splits(routed: readonly Routed[]): Iterable<readonly [NumberName, NumberSet]>;
  /** Gets every combination of the other numbers and the context. Resolves to true if no more are needed. */
  visit(called: NumberClass, cells: readonly Cell[]): Promise<boolean> | boolean;
}

type Others = Record<Exclude<NumberName, "called">, readonly NumberClass[]>;

const plainest = (numbers: NumberClass) => (numbers.hasEmpty ? "" : numbers.example);

export const trialsOf = ({ trial, spare }: Cell): Trial[] => (spare ? [trial, spare] : [trial]);

export class Explorer {
  readonly observer: Observer;
  readonly doubts: Doubts;
  readonly calendar: Calendar;
  isOverBudget = false;
  private readonly plans;
  private readonly partitions = new Map<State, Partition>();
  private readonly sets = new Map<NumberClass, NumberSet>();
  private readonly hidesRoutes: boolean;
  private readonly callCost: number;
  private calls = 0;

  constructor(
    readonly sides: readonly Side[],
    private readonly budget: Budget,
    now: number,
    patterns: readonly string[] = [],
  ) {
    this.plans = sides.map((side) => side.plan);
    this.observer = new Observer(this.plans, patterns, budget.states, now);
    this.doubts = new Doubts(sides);
    this.calendar = new Calendar(this.plans, now);
    this.hidesRoutes = mayRun(this.plans, "stir_shaken");
    this.callCost = this.plans.some(runsOwnCode) ? SCRIPT_COST : 1;
  }

  /** Whether it is worth trying calls that the analysis finds to be of no interest, since it cannot know. */
  get shouldTryAll(): boolean {
    return this.callCost > 1 && this.plans.every((plan) => plan.routing.routes.length <= MOST_ROUTES_TRIED);
  }

  /** Runs `work` until it ends or the budget does, and then completes the doubts. */
  async within(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      // A pattern can nest deeper than the stack.
      if (!(error instanceof OverBudget || error instanceof RangeError)) throw error;
      this.isOverBudget = true;
    }
    if (this.isOverBudget) this.doubts.addOverBudget();
    this.doubts.addPatterns(this.observer.space.doubts);
    this.doubts.addUnknown();
  }

  async try(probe: Probe): Promise<Trial> {
    this.calls += this.callCost;
    if (this.calls > this.budget.calls) throw new OverBudget();
    if (this.calls % CALLS_PER_TURN === 0) await nextTurn();
    const routed: Routed[] = [];
    for (const side of this.sides) routed.push(await side.route(probe));
    return { probe, routed };
  }

  /** Resolves to true if the question's `visit` did. */
  async explore(question: Question): Promise<boolean> {
    const { observer } = this;
    const { space } = observer;
    const { nap, focus } = question;
    if (focus.called === space.none || focus.calling === space.none) return false;
    const verifications = verificationsOf(this.plans, nap);
    for (const called of this.classesOf(focus.called, observer.called(nap))) {
      const { facts } = called;
      const others: Others = {
        calling: this.classesOf(focus.calling, observer.other(nap, "calling", facts)),
        private_address: this.classesOf(space.all, observer.other(nap, "private_address", facts)),
        redirecting_number: this.classesOf(space.all, observer.other(nap, "redirecting_number", facts)),
      };
      const moments = this.calendar.moments(facts.flatMap((fact) => fact.times ?? []));
      const tryAll = (numbers: NumberClass, rest: Others) => this.cellsOf(nap, numbers, rest, verifications, moments);
      const cells = await tryAll(called, others);

      const splits = new Map<NumberName, Set<NumberSet>>();
      for (const { routed } of cells.flatMap(trialsOf))
        for (const [number, set] of question.splits(routed))
          if (set !== space.all && set !== space.none) obtain(splits, number, () => new Set<NumberSet>()).add(set);
      const finer: Others = {
        calling: this.split(others.calling, splits.get("calling")),
        private_address: this.split(others.private_address, splits.get("private_address")),
        redirecting_number: this.split(others.redirecting_number, splits.get("redirecting_number")),
      };
      for (const part of this.split([called], splits.get("called")))
        if (await question.visit(part, splits.size === 0 ? cells : await tryAll(part, finer))) return true;
    }
    return false;
  }

  private classesOf(set: NumberSet, state: State): readonly NumberClass[] {
    const { space } = this.observer;
    const root = space.within(set, space.together([space.all, state]));
    const partition = obtain(this.partitions, root, () => new Partition(space, root));
    this.isOverBudget ||= !partition.isWhole;
    return partition.classes;
  }

  private split(classes: readonly NumberClass[], by: ReadonlySet<NumberSet> | undefined): readonly NumberClass[] {
    if (!by) return classes;
    const { space } = this.observer;
    const state = space.together(Array.from(by, (set) => space.giving(space.fact(`in ${set.id}`), set)));
    return classes.flatMap((each) =>
      this.classesOf(
        obtain(this.sets, each, () => each.partition.setOf([each])),
        state,
      ),
    );
  }

  private async cellsOf(
    nap: string,
    called: NumberClass,
    others: Others,
    verifications: readonly Verification[],
    moments: readonly Moment[],
  ): Promise<Cell[]> {
    const cells: Cell[] = [];
    for (const context of contextsOf(others, verifications, moments)) {
      const { asserted, diverting, verification, moment } = context;
      const params = {
        ...(!asserted.hasEmpty && { private_address: asserted.example }),
        ...(!diverting.hasEmpty && { redirecting_number: diverting.example }),
        ...verification.params,
      };
      for (const calling of others.calling) {
        const call = { nap, called: called.example, calling: plainest(calling), ...params };
        const trial = await this.try({ call, time: moment.time, isTimed: moments.length > 1, down: [] });
        cells.push({ calling, context, trial, spare: await this.spareOf(trial) });
      }
    }
    return cells;
  }

  /** The filter stir_shaken gives an emergency call other routes once its best ones are down. */
  private async spareOf({ probe, routed }: Trial): Promise<Trial | undefined> {
    const calls = this.hidesRoutes ? routed.flatMap(({ attempts }) => attempts.map(({ call }) => call)) : [];
    if (!calls.some(isEmergency)) return undefined;
    return this.try({ ...probe, down: [...new Set(calls.map((call) => call.nap))] });
  }
}

function* contextsOf(others: Others, verifications: readonly Verification[], moments: readonly Moment[]) {
  const emptyFirst = (classes: readonly NumberClass[]) =>
    classes.toSorted((a, b) => Number(b.hasEmpty) - Number(a.hasEmpty));
  for (const diverting of emptyFirst(others.redirecting_number))
    for (const asserted of emptyFirst(others.private_address))
      for (const verification of verifications)
        for (const moment of moments) yield { asserted, diverting, verification, moment };
}
