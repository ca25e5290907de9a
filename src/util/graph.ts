/** Everything that `next` leads to from `start`, nearest first and once each. `start` itself is left out. */
export function* reachable<T>(start: T, next: (item: T) => Iterable<T>): Generator<T> {
  const seen = new Set([start]);
  for (const item of seen) {
    for (const found of next(item)) {
      if (seen.has(found)) continue;
      seen.add(found);
      yield found;
    }
  }
}
