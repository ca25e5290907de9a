/** Carries out one request's POST, PUT or DELETE on a draft, for any element type. Each has a form that pauses. */
import type { Attribute } from "../../schemas/kit.js";
import type { ElementType, Site } from "../../schemas/tree.js";
import { ADMIN_SECTIONS } from "../../schemas/user-group.js";
import { complaintOf, Failure, Faults, summarize, type Fault } from "../util/failure.js";
import { hasHeapFor, HeapFull, needHeap } from "../util/heap.js";
import { equal, isObject, own, textOf, type Json, type JsonObject } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { atOnce, isStepOver, type Steps } from "../util/steps.js";
import { membersOf } from "../util/wide-objects.js";
import { quote } from "../util/words.js";
import { AttributeMerger } from "./attribute-merger.js";
import { Redirections } from "./destinations.js";
import type { Draft } from "./draft.js";
import { EditGuard } from "./edit-guard.js";
import type { EditOptions } from "./edit-options.js";
import { childOf, lastOf, pathText, type Path } from "./element.js";
import { withoutFaultyMembers } from "./faulty-members.js";
import { fileKeysOf, longFilesIn } from "./files.js";
import { followRename, reportStillReferred } from "./integrity.js";
import { checkName } from "./names.js";
import { isBuiltInColumn, Scope } from "./references.js";
import { checkShape, type Report } from "./shape.js";
import { defaultsOf, META, typeAt } from "./values.js";

type Finishing = { readonly leavesReferences?: boolean };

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
  /** The length of the path that the request addresses. */
  private depth = 0;
  private readonly guard: EditGuard;
  private readonly merger: AttributeMerger;

  constructor(
    private readonly draft: Draft,
    private readonly options: EditOptions,
  ) {
    this.guard = new EditGuard(draft, options);
    this.merger = new AttributeMerger(draft, options, {
      errorsAt: (path) => this.reporter(this.errors, path),
      warningsAt: (path) => this.reporter(this.warnings, path),
      sawSecret: (type, path, keys) => {
        this.guard.require(type, path, "secret");
        this.redirections.noteSecret([...path, ...keys]);
      },
    });
  }

  /** Creates a member of the collection at `path`, as a copy of `source` if one is given. Returns its path. */
  create(path: Path, body: Json, givenName?: string, source?: Path): Path {
    return atOnce(this.createInSteps(path, body, givenName, source));
  }

  *createInSteps(path: Path, body: Json, givenName?: string, source?: Path): Steps<Path> {
    const type = typeAt(path);
    const name = givenName ?? textOf(isObject(body) && body.name ? body.name : type.fixedName);
    const target = [...path, name];
    this.depth = target.length;
    this.guard.require(type, target);
    if (this.draft.get(target)) throw new Failure(409, `${type.title} ${quote(name)} already exists`);
    if (source && this.admits(target, type)) {
      yield* this.guard.requireWithin(this.draft.get(source), type, target);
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
    const name = this.nameIn(body, type);
    const target = name !== "" && name !== lastOf(path) ? yield* this.rename(path, type, name) : path;
    yield* this.putElement(target, type, body, replace);
    return target;
  }

  remove(path: Path): void {
    atOnce(this.removeInSteps(path));
  }

  *removeInSteps(path: Path): Steps {
    const type = typeAt(path);
    yield* this.guard.requireWithin(this.draft.get(path), type, path);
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

  private followersOf(path: Path): Path[] {
    const parent = path.slice(0, -2);
    const { children } = typeAt(parent);
    const followers: Path[] = [];
    for (const key in children)
      if (children[key]?.follows === path.at(-2)) followers.push([...parent, key, lastOf(path)]);
    return followers;
  }

  /** The name that a merge would store, or else "". YAML makes a number of one such as 4420. */
  private nameIn(body: Json, type: ElementType): string {
    const name = isObject(body) && type.schema.properties.name ? body.name : undefined;
    return typeof name === "string" || this.options.untyped ? textOf(name) : "";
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
    this.guard.require(type, path);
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
    const name = this.nameIn(body, type);
    if (name !== "" && name !== lastOf(path)) {
      this.errors.add(pathText([...path, "name"]), `name ${quote(name)} differs from its key ${quote(lastOf(path))}`);
    } else if (this.draft.get(path) || this.admits(path, type)) {
      yield* this.putElement(path, type, body, replace);
    }
  }

  private *putElement(path: Path, type: ElementType, given: Json, replace: boolean): Steps {
    const body = given === null && this.options.untyped ? {} : given;
    if (!isObject(body))
      return this.errors.add(pathText(path), `${quote(lastOf(path))} must be an object of attributes`);
    this.guard.require(type, path, "mention");
    const old = this.draft.get(path);
    needHeap(ELEMENT_BYTES);
    // Small requests can fill the heap too, an element at a time.
    if (!old && this.written.length === 0 && !hasHeapFor(0)) throw new HeapFull();
    const files = fileKeysOf(type.schema).length > 0 ? yield* longFilesIn(type.schema, body) : undefined;
    const values = this.merger.merge(path, type, old?.values, body, replace, files);
    if (!old || !equal(old.values, values)) {
      this.guard.require(type, path);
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
      else if (!old) yield* this.guard.imply(reseed());
      else if (replace) yield* reseed();
    }
  }
}
