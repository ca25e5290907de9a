interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value under `key`, made and stored first if there is none. */
export function obtain<K, V>(cache: Cache<K, V>, key: K, make: (key: K) => V): V {
  let value = cache.get(key);
  if (value === undefined) {
    value = make(key);
    cache.set(key, value);
  }
  return value;
}

/** Remembers a function's result for as long as its immutable argument lives. */
export function memoize<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const cache = new WeakMap<K, V>();
  return (key) => obtain(cache, key, make);
}

/** A map that makes room by forgetting the entry set longest ago. */
export class BoundedMap<K, V> extends Map<K, V> {
  constructor(private readonly capacity: number) {
    super();
  }

  override set(key: K, value: V): this {
    if (!this.delete(key) && this.size >= this.capacity) {
      // Several at a time, since finding the oldest entry walks past all those deleted before it.
      for (const oldest of this.keys()) {
        this.delete(oldest);
        if (this.size < this.capacity * 0.95) break;
      }
    }
    return super.set(key, value);
  }
}

export function byName<T extends { readonly name: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}
