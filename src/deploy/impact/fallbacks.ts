/** The recent calls that keep their first choice, and not their later attempts. */
import { describeNaps, kindOf, orderOf, type Order } from "../../impact/order.js";
import type { CallParams, Decision } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import { obtain } from "../../util/maps.js";

const MOST_GROUPS = 1000;
const MOST_EXAMPLES = 3;

type Numbers = { readonly nap: string; readonly called: string; readonly calling: string };
/** `before` and `after` are the NAPs in the order that they are tried, as "a or b" for a tie and "a and b" for a fork. */
type Group = { readonly before: string[]; readonly after: string[]; count: number; readonly examples: Numbers[] };
export type FallbackReport = { readonly changed: number; readonly changes: Group[] };

const dialled = ({ nap, called, calling }: CallParams) => `${nap}\n${called}\n${calling}`;
const napsOf = ({ tiers }: Order) => tiers.map(describeNaps);

export class Fallbacks {
  changed = 0;
  private readonly groups = new Map<string, Group>();

  constructor(
    private readonly before: Plan,
    private readonly after: Plan,
  ) {}

  add({ nap, called, calling }: Readonly<CallParams>, old: Decision, now: Decision): void {
    if (old.attempts.length <= 1 && now.attempts.length <= 1) return;
    const before = orderOf(old, this.before.routing.settings.maximum_attempts, dialled);
    const after = orderOf(now, this.after.routing.settings.maximum_attempts, dialled);
    if (kindOf(before, after) !== "fallback") return;
    this.changed++;
    let sides = { before: napsOf(before), after: napsOf(after) };
    if (this.groups.size >= MOST_GROUPS && !this.groups.has(JSON.stringify(sides))) sides = { before: [], after: [] };
    const group = obtain(this.groups, JSON.stringify(sides), (): Group => ({ ...sides, count: 0, examples: [] }));
    group.count++;
    if (group.examples.length < MOST_EXAMPLES && !group.examples.some((example) => example.called === called))
      group.examples.push({ nap, called, calling });
  }

  report(): FallbackReport {
    return { changed: this.changed, changes: [...this.groups.values()].sort((a, b) => b.count - a.count) };
  }
}
