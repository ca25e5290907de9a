/** Merges the classes that change in the same way, and tells which calls each change covers. */
import { CHANGE_KINDS, type ChangeKind, type ImpactChange } from "../../schemas/impact.js";
import type { CallParams } from "../routing/types.js";
import { memoize, obtain } from "../util/maps.js";
import type { Cell, Context } from "./explorer.js";
import type { Order } from "./order.js";
import { unionOf, type NumberClass } from "./sets/classes.js";
import { ANY_NUMBER, describeSet } from "./sets/describe.js";
import type { NumberSet, Space } from "./sets/states.js";
import { exampleOf, type Probe } from "./side.js";
import { describeContexts, effectOf, sideOf } from "./wording.js";

export interface Difference {
  readonly kind: ChangeKind;
  readonly probe: Probe;
  readonly before: Order;
  readonly after: Order;
}

interface Finding {
  readonly effect: string;
  readonly calling: string;
  readonly when: string;
  sample: Difference;
  /** By their calling numbers. */
  readonly called: Map<NumberSet, NumberClass[]>;
}

export interface Covering {
  readonly change: ImpactChange;
  readonly covers: (call: Pick<CallParams, "called" | "calling">) => boolean;
}

/** Lower reads more like a call that someone would make. */
function oddness({ probe: { call } }: Difference): number {
  const isPlain = (number: string) => /^\+?\d+$/.test(number);
  return Number(!isPlain(call.called)) * 2 + Number(call.calling !== "" && !isPlain(call.calling));
}

const rankOf = (kind: ChangeKind) => CHANGE_KINDS.indexOf(kind);

export const worstFirst = (a: ImpactChange, b: ImpactChange): number =>
  rankOf(a.kind) - rankOf(b.kind) || (b.recent_calls ?? 0) - (a.recent_calls ?? 0);

export class Findings {
  private readonly findings = new Map<string, Finding>();
  private readonly callers = new Map<string, { set: NumberSet; text: string }>();
  private readonly conditions = new Map<string, string>();
  private readonly idOf = memoize<object, number>(() => this.space.newId());

  constructor(
    private readonly space: Space,
    private readonly now: number,
  ) {}

  get size(): number {
    return this.findings.size;
  }

  /** `differences` has those of the cells that differ. */
  add(called: NumberClass, cells: readonly Cell[], differences: ReadonlyMap<Cell, Difference>): void {
    const effects = new Map<string, { effect: string; callers: Map<NumberClass, Cell[]> }>();
    for (const [cell, { kind, before, after, probe }] of differences) {
      const outage = probe.down.length > 0 ? `, while ${probe.down.join(" and ")} cannot be reached` : "";
      const effect = effectOf(kind, before, after) + outage;
      const { callers } = obtain(effects, `${kind} ${effect}`, () => ({
        effect,
        callers: new Map<NumberClass, Cell[]>(),
      }));
      obtain(callers, cell.calling, () => []).push(cell);
    }
    const contexts = [...new Set(cells.map((cell) => cell.context))];
    for (const { effect, callers } of effects.values()) {
      const byCondition = new Map<string, Cell[]>();
      for (const own of callers.values()) {
        const when = this.conditionOf(
          own.map((cell) => cell.context),
          contexts,
        );
        obtain(byCondition, when, () => []).push(...own.slice(0, 1));
      }
      for (const [when, own] of byCondition) {
        const [sample] = own.flatMap((cell) => differences.get(cell) ?? []).sort((a, b) => oddness(a) - oddness(b));
        if (sample)
          this.record(
            called,
            own.map((cell) => cell.calling),
            { effect, when, sample },
          );
      }
    }
  }

  /** The worst, up to this many. */
  *changes(most: number): Generator<Covering> {
    const { space } = this;
    const worst = [...this.findings.values()].sort((a, b) => rankOf(a.sample.kind) - rankOf(b.sample.kind));
    for (const { effect, calling, when, sample, called: classes } of worst.slice(0, most)) {
      const parts = Array.from(classes, ([callers, own]) => ({ callers, numbers: unionOf(space, own) }));
      const { kind, probe, before, after } = sample;
      const called = describeSet(space, space.union(parts.map((part) => part.numbers)), probe.call.called);
      const subject = `${called}${calling === ANY_NUMBER ? "" : ` from ${calling}`}${when && `, ${when},`}`;
      const change: ImpactChange = {
        kind,
        nap: probe.call.nap,
        called,
        ...(calling !== ANY_NUMBER && { calling }),
        ...(when !== "" && { when }),
        message: `${subject} ${effect}`,
        before: sideOf(before),
        after: sideOf(after),
        example: exampleOf(probe),
      };
      const has = (set: NumberSet, number: string) => holds(space, set, number);
      yield {
        change,
        covers: (call) => parts.some((part) => has(part.numbers, call.called) && has(part.callers, call.calling)),
      };
    }
  }

  private conditionOf(some: readonly Context[], all: readonly Context[]): string {
    if (some.length === all.length) return "";
    const keyOf = (contexts: readonly Context[]) =>
      contexts
        .map((each) => [each.asserted, each.diverting, each.verification, each.moment].map(this.idOf).join())
        .join(" ");
    return obtain(this.conditions, `${keyOf(some)}/${keyOf(all)}`, () =>
      describeContexts(this.space, some, all, this.now),
    );
  }

  private record(
    called: NumberClass,
    callers: NumberClass[],
    found: Pick<Finding, "effect" | "when" | "sample">,
  ): void {
    const { space } = this;
    const { kind, probe } = found.sample;
    const { set, text } = obtain(this.callers, callers.map(({ id }) => id).join(), () => {
      const numbers = unionOf(space, callers);
      const described = describeSet(space, numbers, probe.call.calling || (callers[0]?.example ?? ""));
      return { set: described === ANY_NUMBER ? space.all : numbers, text: described };
    });
    const key = JSON.stringify([probe.call.nap, kind, found.effect, found.when, text]);
    const finding = obtain(this.findings, key, (): Finding => ({ ...found, calling: text, called: new Map() }));
    if (oddness(found.sample) < oddness(finding.sample)) finding.sample = found.sample;
    obtain(finding.called, set, () => []).push(called);
  }
}

function holds(space: Space, set: NumberSet, number: string): boolean {
  let state = set;
  for (let at = 0; at < number.length && state !== space.none; at++)
    state = state.next(space.alphabet.symbolOf(number.charCodeAt(at)));
  return state.accepts;
}
