/**
 * Lets a vendor's export become a new configuration despite faulty routes and NAPs. Neither may take calls with a
 * value missing, so such a route is left out and such a NAP disabled. Any other fault still refuses the request.
 */
import { configurationType } from "../../schemas/tree.js";
import { complaintOf } from "../util/failure.js";
import { isList, isObject, objectOf, own, switchOf, type Json, type JsonObject } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { isStepOver, type Steps } from "../util/steps.js";
import { membersOf, ObjectBuilder } from "../util/wide-objects.js";
import { quote } from "../util/words.js";
import type { Path } from "./element.js";
import { merge } from "./merge.js";
import { checkName } from "./names.js";
import { checkShape, type Formats } from "./shape.js";
import { META, typeAt } from "./values.js";

/** `path` is from the configuration. */
export type Omission = { readonly path: Path; readonly message: string };
type MemberFault = { readonly keys: Path; readonly message: string };
type Reading = { readonly formats: Formats; readonly untyped?: boolean };

/** Each has to be named in the reply. With more, the faults refuse the request. */
const MOST_OMISSIONS = 500;

const ignore = () => undefined;

/** A list loses only its faulty items. */
function* without(value: Json | undefined, faults: readonly Path[]): Steps<Json> {
  if (faults.length === 0) return value ?? null;
  const byKey = new Map<string, Path[]>();
  for (const [key = "", ...rest] of faults) obtain(byKey, key, () => []).push(rest);
  if (isList(value)) return value.filter((_, index) => !byKey.has(String(index)));
  const members = membersOf(objectOf(value));
  const kept = new ObjectBuilder();
  for (const name of members.names) {
    const below = byKey.get(name) ?? [];
    if (!below.some((keys) => keys.length === 0)) kept.add(name, yield* without(members.get(name), below));
    if (isStepOver()) yield;
  }
  return kept.finish();
}

class Sorting {
  readonly omissions: Omission[] = [];
  /** The keys to take out of the body. */
  readonly removed: Path[] = [];
  readonly disabled = new Set<string>();

  constructor(
    private readonly body: JsonObject,
    private readonly reading: Reading,
  ) {}

  *sortRoutes(): Steps {
    for (const [name, route] of this.membersOf("routes")) {
      if (isStepOver()) yield;
      if (this.omissions.length > MOST_OMISSIONS) return;
      const reasons = [...nameFaults(name), ...this.faultsOf("routes", route)].map(({ message }) => message);
      // Our routes have no such switch, and skipping it would put them to use.
      if (switchOf(route.enabled) === false) reasons.push("it is not enabled");
      if (reasons.length > 0)
        this.leaveOut(["routes", name], `its calls take the next route that matches: ${reasons.join("; ")}`);
    }
  }

  *sortNaps(): Steps {
    for (const [name, nap] of this.membersOf("naps")) {
      if (isStepOver()) yield;
      if (this.omissions.length > MOST_OMISSIONS) return;
      const [misnamed] = nameFaults(name);
      if (misnamed) {
        this.leaveOut(["naps", name], `so are its column values: ${misnamed.message}`);
        this.removed.push(["nap_columns_values", name]);
        continue;
      }
      this.disableFor("naps", name, nap);
      this.disableFor("nap_columns_values", name, objectOf(own(objectOf(this.body.nap_columns_values), name)));
    }
  }

  private disableFor(collection: string, name: string, member: JsonObject): void {
    const faults = this.faultsOf(collection, member);
    if (faults.length === 0) return;
    const path = [collection, name];
    const reasons = faults.map(({ message }) => message).join("; ");
    for (const { keys } of faults) this.removed.push([...path, ...keys]);
    this.disabled.add(name);
    this.omissions.push({ path, message: `the NAP is disabled, and lacks what is faulty: ${reasons}` });
  }

  private leaveOut(path: Path, consequence: string): void {
    this.removed.push(path);
    this.omissions.push({ path, message: `it is left out, and ${consequence}` });
  }

  private *membersOf(collection: string): Generator<[string, JsonObject]> {
    const members = membersOf(objectOf(this.body[collection]));
    for (const name of members.names) {
      const member = members.get(name);
      if (name !== META && isObject(member)) yield [name, member];
    }
  }

  /** Those that remain once unknown attributes and values are skipped. */
  private faultsOf(collection: string, member: JsonObject): MemberFault[] {
    const { schema } = typeAt([collection], configurationType);
    const { formats, untyped = false } = this.reading;
    const reports = { error: ignore, warning: ignore, unknown: ignore };
    const how = { ...reports, replace: true, untyped, skipsUnknownValues: true, store: (text: string) => text };
    const values = merge(schema, undefined, member, how);
    const faults: MemberFault[] = [];
    checkShape(schema, values, formats, (keys, message) => {
      if (keys[0] !== "name") faults.push({ keys, message });
    });
    return faults;
  }
}

function nameFaults(name: string): MemberFault[] {
  const complaint = complaintOf(() => checkName(name));
  return complaint ? [{ keys: ["name"], message: `name ${quote(name)} ${complaint}` }] : [];
}

export function* withoutFaultyMembers(
  body: Json,
  reading: Reading,
): Steps<{ body: Json; omissions: readonly Omission[] }> {
  const sorting = new Sorting(objectOf(body), reading);
  yield* sorting.sortRoutes();
  yield* sorting.sortNaps();
  const { omissions, removed, disabled } = sorting;
  if (omissions.length === 0 || omissions.length > MOST_OMISSIONS) return { body, omissions: [] };
  const kept = objectOf(yield* without(body, removed));
  if (disabled.size === 0) return { body: kept, omissions };
  const naps = objectOf(kept.naps);
  const changed = Array.from(disabled, (name) => [name, { ...objectOf(own(naps, name)), enabled: false }] as const);
  return { body: { ...kept, naps: { ...naps, ...Object.fromEntries(changed) } }, omissions };
}
