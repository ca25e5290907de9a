import { obtain } from "../util/maps.js";
import type { Steps } from "../util/steps.js";

/** Text and numbers count by their value, and objects, which must be immutable, by their identity. */
export type Input = object | string | number | undefined;

const numbers = new WeakMap<object, number>();
let lastNumber = 0;

/** A key holds no object, so that a result does not keep its inputs in memory. */
const keyOf = (inputs: readonly Input[]) =>
  JSON.stringify(inputs.map((each) => (typeof each === "object" ? [obtain(numbers, each, () => ++lastNumber)] : each)));

/** The latest result for each owner, for as long as that owner lives. */
export class LastResults<T> {
  private readonly results = new WeakMap<object, { readonly key: string; readonly value: T }>();

  /** `make` may read nothing but `owner` and `inputs`. */
  *of(owner: object, inputs: readonly Input[], make: () => Steps<T>): Steps<T> {
    const key = keyOf(inputs);
    const earlier = this.results.get(owner);
    if (earlier?.key === key) return earlier.value;
    const value = yield* make();
    this.results.set(owner, { key, value });
    return value;
  }
}
