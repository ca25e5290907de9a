/**
 * An object of a million keys takes V8 a third of a second to grow, and twice that to list, with no pause between.
 * So such an object is kept here in many small maps, behind a proxy that reads as the plain object would.
 */
import { quickHash } from "./hash.js";
import { assign, own, type Json, type JsonObject, type MutableJson } from "./json.js";

/** An object with more members than this is wide. */
export const MOST_NARROW_MEMBERS = 10_000;
const SHARDS = 64;

/** The members of an object, wide or not. */
export interface Members {
  readonly names: readonly string[];
  get(name: string): Json | undefined;
}

const wide = new WeakMap<object, Members>();

export const isWide = (value: object): boolean => wide.has(value);

export function membersOf(object: JsonObject): Members {
  return wide.get(object) ?? { names: Object.keys(object), get: (name) => own(object, name) };
}

export class ObjectBuilder implements Members {
  readonly names: string[] = [];
  private readonly shards: Map<string, Json>[] = [];

  get(name: string): Json | undefined {
    return this.shards[quickHash(name) % SHARDS]?.get(name);
  }

  /** False if the name is taken, which adds nothing. */
  add(name: string, value: Json): boolean {
    const shard = (this.shards[quickHash(name) % SHARDS] ??= new Map());
    if (shard.has(name)) return false;
    shard.set(name, value);
    this.names.push(name);
    return true;
  }

  finish(): JsonObject {
    const plain: MutableJson = {};
    if (this.names.length <= MOST_NARROW_MEMBERS) {
      for (const name of this.names) assign(plain, name, this.get(name));
      return plain;
    }
    const memberAt = (key: string | symbol) => (typeof key === "string" ? this.get(key) : undefined);
    const object = new Proxy(plain, {
      ownKeys: () => this.names,
      has: (target, key) => memberAt(key) !== undefined || key in target,
      get(target, key): unknown {
        const value = memberAt(key);
        return value === undefined ? Reflect.get(target, key) : value;
      },
      getOwnPropertyDescriptor(_target, key) {
        const value = memberAt(key);
        return value === undefined ? undefined : { value, enumerable: true, configurable: true };
      },
      set: () => false,
    });
    wide.set(object, this);
    return object;
  }
}
