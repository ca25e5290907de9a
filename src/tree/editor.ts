/** Carries out one request's POST, PUT or DELETE on a draft, for any element type. Each has a form that pauses. */
import type { Attribute } from "../../schemas/kit.js";
import type { ElementType, Site } from "../../schemas/tree.js";
import { ADMIN_SECTIONS, type Level, type Section } from "../../schemas/user-group.js";
import { complaintOf, Failure, Faults, summarize, type Fault } from "../util/failure.js";
import { hasHeapFor, HeapFull, needHeap } from "../util/heap.js";
import { equal, isList, isObject, own, textOf, type Json, type JsonObject } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { atOnce, isStepOver, type Steps } from "../util/steps.js";
import { membersOf } from "../util/wide-objects.js";
import { quote } from "../util/words.js";
import { Redirections } from "./destinations.js";
import type { Draft } from "./draft.js";
import { childOf, lastOf, pathText, type Element, type Path } from "./element.js";
import { withoutFaultyMembers } from "./faulty-members.js";
import { fileKeysOf, longFilesIn, NOT_BASE64 } from "./files.js";
import { followRename, reportStillReferred } from "./integrity.js";
import { merge, type Merging } from "./merge.js";
import { placeOf } from "./misplaced.js";
import { checkName } from "./names.js";
import { isBuiltInColumn, Scope } from "./references.js";
import { checkShape, type Formats, type Report } from "./shape.js";
import { defaultsOf, META, typeAt } from "./values.js";

export interface EditOptions {
  readonly site: Site;
  readonly formats: Formats;
  /** By media type, a function that throws what is wrong with a file. */
  readonly contents?: Readonly<Record<string, (content: Buffer) => unknown>>;
  /** Set by the one caller that a type's `madeBy` speaks of. */
  readonly isMaker?: boolean;
  readonly levelOf: (section: Section) => Level;
  /** The draft will be thrown away, so the right to read is enough. */
  readonly isRehearsal?: boolean;
  readonly replace?: boolean;
  /** False skips unknown attributes and values with a warning. */
  readonly strict?: boolean;
  /** Unless strict, a new configuration is made without its faulty routes. Never for one that is to be activated at once. */
  readonly isImport?: boolean;
  readonly untyped?: boolean;
  /** Hashing is slow and an edit cannot wait, so the caller hashes the body's passwords beforehand. */
  readonly hashOf?: (password: string) => string;
}

type Finishing = { readonly leavesReferences?: boolean };

export function holdsNothing(value: Json | undefined): boolean {
  if (isList(value)) return value.length === 0;
  return isObject(value) ? Object.entries(value).every(([key, inner]) => key === META || holdsNothing(inner)) : !value;
}

/** Routing reads these whether or not they are declared, so a body that declares its own does not drop them. */
function builtInColumns(path: Path, site: Site): JsonObject {
  const seeded = Object.entries(typeAt(path).seed?.(site) ?? {});
  return Object.fromEntries(seeded.filter(([name]) => isBuiltInColumn(path, name)));
}

/** About what an element takes of the heap, and what its change then takes on the way to the journal. */
const ELEMENT_BYTES = 700;
const CHANGE_BYTES = 400;

const checkedFilesOf = memoize(({ properties = {} }: Attribute) =>
  Object.keys(properties).filter((key) => properties[key]?.contentMediaType),
);

export class Editor {
  private readonly errors = new Faults();
  private readonly warnings = new Faults();
  private readonly written: Path[] = [];
  private readonly removed: Path[] = [];
  private readonly redirections = new Redirections();
  /** While above 0, changes are the server's own consequences of the request, and need no right. */
  private implied = 0;
  /** The length of the path that the request addresses. */
  private depth = 0;

  constructor(
    private readonly draft: Draft,
    private readonly options: EditOptions,
  ) {}

  /** Creates a member of the collection at `path`, as a copy of `source` if one is given. Returns its path. */
  create(path: Path, body: Json, givenName?: string, source?: Path): Path {
    return atOnce(this.createInSteps(path, body, givenName, source));
  }

  *createInSteps(path: Path, body: Json, givenName?: string, source?: Path): Steps<Path> {
    const type = typeAt(path);
    const name = givenName ?? textOf(isObject(body) && body.name ? body.name : type.fixedName);
    const target = [...path, name];
    this.depth = target.length;
    this.require(type, target);
    if (this.draft.get(target)) throw new Failure(409, `${type.title} ${quote(name)} already exists`);
    if (source && this.admits(target, type)) {
      yield* this.requireWithin(this.draft.get(source), type, target);
      this.draft.copy(target, source);
      this.draft.patch(target, { name });
    }
    if (!source) yield* this.putMember(target, type, yield* this.importable(target, body), false);
    else if (this.draft.get(target)) yield* this.putMember(target, type, body, false);
    return target;
  }

  private *importable(path: Path, given: Json): Steps<Json> {
    const { isImport, strict } = this.options;
    if (!isImport || strict !== false || path.length !== 2 || path[0] !== "configurations") return given;
    const { body, omissions } = yield* withoutFaultyMembers(given, this.options);
    for (const omission of omissions) this.reporter(this.warnings, [...path, ...omission.path])([], omission.message);
    return body;
  }

  /** Merges `body` into the element or collection at `path`. Returns its path, which a rename changes. */
  update(path: Path, body: Json): Path {
    return atOnce(this.updateInSteps(path, body));
  }

  *updateInSteps(path: Path, body: Json): Steps<Path> {
    const type = typeAt(path);
    const replace = this.options.replace ?? false;
    this.depth = path.length;
    if (path.length % 2 === 1) {
      yield* this.putCollection(path, type, body, replace);
      return path;
    }
    const name = isObject(body) && type.schema.properties.name ? body.name : undefined;
    const target =
      typeof name === "string" && name !== "" && name !== lastOf(path) ? yield* this.rename(path, type, name) : path;
    yield* this.putElement(target, type, body, replace);
    return target;
  }

  remove(path: Path): void {
    atOnce(this.removeInSteps(path));
  }

  *removeInSteps(path: Path): Steps {
    const type = typeAt(path);
    yield* this.requireWithin(this.draft.get(path), type, path);
    this.draft.remove(path);
    this.removed.push(path);
    for (const follower of this.followersOf(path)) this.draft.remove(follower);
  }

  /**
   * Throws every fault found, or else returns the warnings. `what` names the request, as in "Route creation".
   * A caller that goes on to validate can leave references and columns to that.
   */
  finish(what: string, options?: Finishing): Fault[] {
    return atOnce(this.finishInSteps(what, options));
  }

  *finishInSteps(what: string, { leavesReferences = false }: Finishing = {}): Steps<Fault[]> {
    this.failOn(422, what, this.errors);
    this.guardSecrets(what);
    needHeap(this.draft.changes.length * CHANGE_BYTES);
    if (leavesReferences) return this.warnings.list();
    const conflicts = new Faults();
    yield* reportStillReferred(this.draft.root, this.removed, conflicts);
    this.failOn(409, what, conflicts);
    for (const path of this.written) {
      const scope = Scope.around(this.draft.root, path);
      const { schema } = typeAt(path);
      const element = this.draft.get(path);
      const warn = this.reporter(this.warnings, path);
      if (element) scope.reportDangling(schema, element.values, warn);
      if (element) scope.reportUndeclared(schema, element.values, warn);
      if (isStepOver()) yield;
    }
    return this.warnings.list();
  }

  /** Whoever can have a secret sent where they like can read it, and only those with every right are trusted so far. */
  private guardSecrets(what: string): void {
    const { levelOf, isRehearsal } = this.options;
    if (ADMIN_SECTIONS.every((section) => levelOf(section) === "Read/Write")) return;
    const faults = isRehearsal ? this.warnings : new Faults();
    for (const { path, message } of this.redirections.faults(this.draft.root)) faults.add(path, message);
    if (!isRehearsal) this.failOn(403, what, faults);
  }

  /** A fault in a nested element names that element. */
  private reporter(faults: Faults, path: Path): Report {
    return (keys, message) => {
      const where = path.length > this.depth ? `${path.slice(-2).join("/")}: ` : "";
      faults.add(pathText([...path, ...keys]), where + message);
    };
  }

  private failOn(status: number, what: string, faults: Faults): void {
    if (faults.count > 0) throw new Failure(status, `${what} failed: ${summarize(faults.list())}`, faults.list());
  }

  /** Even a write that changes nothing needs a right, or it would confirm a guess. */
  private require(type: ElementType, path: Path, act: "change" | "mention" | "secret" = "change"): void {
    if (this.implied > 0) return;
    const held = this.options.levelOf(type.section);
    const mayRead = act === "mention" || (act === "change" && this.options.isRehearsal);
    if (held !== "Read/Write" && !(mayRead && held === "Read")) {
      // The names of the members are part of what the section hides.
      const place = held === "None" ? path.slice(0, -1) : path;
      throw new Failure(403, `Changing ${pathText(place)} needs Read/Write in the section ${type.section}`);
    }
    if (act === "change" && type.builtIn?.includes(lastOf(path)) && this.draft.get(path)) {
      throw new Failure(409, `${type.title} ${quote(lastOf(path))} is built in, and cannot be changed or deleted`);
    }
  }

  private *requireWithin(element: Element | undefined, type: ElementType, path: Path): Steps {
    this.require(type, path);
    for (const [key, child] of Object.entries(type.children)) {
      for (const [name, member] of childOf(element, key).members()) {
        yield* this.requireWithin(member, child, [...path, key, name]);
        if (isStepOver()) yield;
      }
    }
  }

  private *imply(change: Steps): Steps {
    this.implied++;
    yield* change;
    this.implied--;
  }

  private followersOf(path: Path): Path[] {
    const parent = path.slice(0, -2);
    const { children } = typeAt(parent);
    const followers: Path[] = [];
    for (const key in children)
      if (children[key]?.follows === path.at(-2)) followers.push([...parent, key, lastOf(path)]);
    return followers;
  }

  /** Whether an element may come to be at `path`. */
  private admits(path: Path, type: ElementType): boolean {
    const name = lastOf(path);
    let complaint = complaintOf(() => checkName(name));
    if (type.fixedName && name !== type.fixedName) complaint = `must be ${type.fixedName}`;
    if (type.follows) complaint = `is not in ${type.follows}`;
    if (type.madeBy && !this.options.isMaker) complaint = `can only come from ${type.madeBy}`;
    if (complaint) this.errors.add(pathText([...path, "name"]), `name ${quote(name)} ${complaint}`);
    return !complaint;
  }

  private *rename(path: Path, type: ElementType, name: string): Steps<Path> {
    const target = [...path.slice(0, -1), name];
    this.require(type, path);
    if (!this.admits(target, type)) return path;
    if (this.draft.get(target)) throw new Failure(409, `${type.title} ${quote(name)} already exists`);
    if (isBuiltInColumn(path.slice(0, -1), name))
      throw new Failure(409, `${quote(name)} is a built-in column, which no other can become`);
    for (const from of [path, ...this.followersOf(path)]) {
      this.draft.copy([...from.slice(0, -1), name], from);
      this.draft.remove(from);
    }
    this.draft.patch(target, { name });
    yield* followRename(this.draft, path, name);
    return target;
  }

  private *putCollection(path: Path, type: ElementType, given: Json, replace: boolean): Steps {
    const body = given ?? {};
    if (!isObject(body)) return this.errors.add(pathText(path), `${lastOf(path)} must be an object of members by name`);
    const members = membersOf(body);
    const columns = replace ? builtInColumns(path, this.options.site) : {};
    const existing = childOf(this.draft.get(path.slice(0, -1)), lastOf(path));
    needHeap(Math.max(0, members.names.length - existing.size) * (ELEMENT_BYTES + CHANGE_BYTES));
    for (const name of replace ? yield* existing.namesInSteps() : []) {
      if (isStepOver()) yield;
      if (members.get(name) !== undefined || own(columns, name) || type.builtIn?.includes(name)) continue;
      if (type.follows) yield* this.putElement([...path, name], type, {}, true);
      else yield* this.removeInSteps([...path, name]);
    }
    for (const [name, column = {}] of Object.entries(columns))
      if (members.get(name) === undefined) yield* this.putMember([...path, name], type, column, replace);
    for (const name of members.names) {
      if (name !== META) yield* this.putMember([...path, name], type, members.get(name) ?? null, replace);
      if (isStepOver()) yield;
    }
  }

  private *putMember(path: Path, type: ElementType, body: Json, replace: boolean): Steps {
    const name = isObject(body) && type.schema.properties.name ? body.name : undefined;
    if (typeof name === "string" && name !== "" && name !== lastOf(path)) {
      this.errors.add(pathText([...path, "name"]), `name ${quote(name)} differs from its key ${quote(lastOf(path))}`);
    } else if (this.draft.get(path) || this.admits(path, type)) {
      yield* this.putElement(path, type, body, replace);
    }
  }

  private *putElement(path: Path, type: ElementType, given: Json, replace: boolean): Steps {
    const body = given === null && this.options.untyped ? {} : given;
    if (!isObject(body))
      return this.errors.add(pathText(path), `${quote(lastOf(path))} must be an object of attributes`);
    this.require(type, path, "mention");
    const old = this.draft.get(path);
    needHeap(ELEMENT_BYTES);
    // Small requests can fill the heap too, an element at a time.
    if (!old && this.written.length === 0 && !hasHeapFor(0)) throw new HeapFull();
    const files = fileKeysOf(type.schema).length > 0 ? yield* longFilesIn(type.schema, body) : undefined;
    const values = this.mergeAttributes(path, type, old?.values, body, replace, files);
    if (!old || !equal(old.values, values)) {
      this.require(type, path);
      checkShape(type.schema, values, this.options.formats, this.reporter(this.errors, path));
      // A file that is left out, or empty, is never stored, and so would pass the check of its kind.
      for (const key of checkedFilesOf(type.schema))
        if (values[key] === "") this.reporter(this.errors, path)([key], `${key} may not be empty`);
      this.draft.set(path, values);
      this.written.push(path);
      this.redirections.noteChange(path, type, old?.values, values);
    }
    if (!old)
      for (const follower of this.followersOf(path)) this.draft.set(follower, defaultsOf(typeAt(follower).schema));
    for (const [key, child] of Object.entries(type.children)) {
      const members = own(body, key);
      const reseed = () => this.putCollection([...path, key], child, child.seed?.(this.options.site) ?? {}, true);
      // A new collection is all that the body gives, as a replaced one is.
      if (members !== undefined)
        yield* this.putCollection([...path, key], child, members, replace || (!old && !child.follows));
      else if (!old) yield* this.imply(reseed());
      else if (replace) yield* reseed();
    }
  }

  private mergeAttributes(
    path: Path,
    type: ElementType,
    old: JsonObject | undefined,
    body: JsonObject,
    replace: boolean,
    files: ReadonlyMap<string, Buffer> | undefined,
  ): JsonObject {
    const how: Merging = {
      replace,
      untyped: this.options.untyped ?? false,
      skipsUnknownValues: this.options.strict === false,
      error: this.reporter(this.errors, path),
      warning: this.reporter(this.warnings, path),
      unknown: (keys, message) => {
        const [key = ""] = keys;
        const isVendors = keys.length === 1 && type.ignoredWhileEmpty?.includes(key);
        if (isVendors && holdsNothing(body[key])) return;
        const fault = isVendors ? `${key} is a vendor setting that Trunkline does not have` : message;
        if (this.options.strict === false) how.warning(keys, `${fault}; skipped`);
        else how.error(keys, fault);
      },
      placeOf: (keys) =>
        placeOf(type, keys, (columns, name) => Boolean(this.draft.get([...path.slice(0, 2), columns, name]))),
      sawSecret: (keys) => {
        this.require(type, path, "secret");
        this.redirections.noteSecret([...path, ...keys]);
      },
      store: (text, attribute, keys) => {
        const complain = (message: string) => how.error(keys, `${keys.join(".")} ${message}`);
        const content = files?.get(keys.join("."));
        return content ? this.attach(content, attribute, complain) : this.store(text, attribute, complain);
      },
    };
    const values = merge(type.schema, old, body, how, [], Object.keys(type.children));
    return type.schema.properties.name && !values.name ? { ...values, name: lastOf(path) } : values;
  }

  private store(text: string, attribute: Attribute, complain: (message: string) => void): string {
    if (!attribute["x-blob"]) {
      if (text.length <= (attribute.maxLength ?? Infinity) && this.options.hashOf) return this.options.hashOf(text);
      complain(`is longer than ${attribute.maxLength} characters`);
      return "";
    }
    if (attribute["x-blob"] === "base64" && NOT_BASE64.test(text)) complain("is not base64");
    return this.attach(Buffer.from(text, attribute["x-blob"] === "text" ? "utf8" : "base64"), attribute, complain);
  }

  private attach(content: Buffer, attribute: Attribute, complain: (message: string) => void): string {
    const check = attribute.contentMediaType && this.options.contents?.[attribute.contentMediaType];
    const complaint = check && complaintOf(() => check(content));
    if (complaint) complain(complaint);
    return this.draft.attach(content);
  }
}
