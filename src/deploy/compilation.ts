import type { Route } from "../../schemas/route.js";
import { configurationType } from "../../schemas/tree.js";
import { badRows } from "../csv/table.js";
import type { RoutingFilter } from "../routing/filter.js";
import { blobInSteps, type Blobs } from "../tree/draft.js";
import { childOf, elementAt, pathText, type Element, type Path } from "../tree/element.js";
import { typeAt } from "../tree/values.js";
import { Faults, messageOf } from "../util/failure.js";
import { HeapFull } from "../util/heap.js";
import { isObject, textOf, type JsonObject } from "../util/json.js";
import { BoundedMap } from "../util/maps.js";
import { atOnce, type Steps } from "../util/steps.js";
import { listRoutes } from "./routing/stored-routes.js";

/** A member of one of the file databases. */
export interface StoredFile {
  readonly path: Path;
  readonly name: string;
  readonly hash: string;
}

type Parsed<T> = { readonly value: T } | { readonly complaint: string };

/** What files of one kind parse to, for as long as some plan holds on to the result. */
export class FileCache<T> extends BoundedMap<string, WeakRef<Parsed<T>>> {
  constructor() {
    super(10_000);
  }
}

type Parser<T> = (content: Buffer) => Steps<T>;

function* parseInto<T>(cache: FileCache<T>, key: string, read: Steps<Buffer>, parse: Parser<T>): Steps<Parsed<T>> {
  let parsed = cache.get(key)?.deref();
  if (parsed) return parsed;
  const content = yield* read;
  try {
    parsed = { value: yield* parse(content) };
  } catch (error) {
    // That is no fault of the file's, and must not be remembered as one.
    if (error instanceof HeapFull) throw error;
    parsed = { complaint: messageOf(error) };
  }
  cache.set(key, new WeakRef(parsed));
  return parsed;
}

/** One configuration being turned into a plan, with the faults found so far. Paths are from the configuration. */
export class Compilation {
  readonly errors = new Faults();
  readonly warnings = new Faults();
  /** The parsed files and the list of routes. Whoever keeps the compilation keeps them from being made again. */
  private readonly held: object[] = [];
  private postponed: Steps<unknown>[] | undefined;

  constructor(
    readonly configuration: Element,
    readonly blobs: Blobs,
    readonly filters: readonly RoutingFilter[],
    /** False for what has passed its checks, perhaps those of an earlier release. */
    private readonly isChecked = false,
  ) {}

  get name(): string {
    return textOf(this.configuration.values.name);
  }

  error(path: Path, message: string, example?: JsonObject): void {
    this.report(this.errors, path, message, example);
  }

  warn(path: Path, message: string): void {
    this.report(this.warnings, path, message);
  }

  /** Reports what `check` throws as an error, and otherwise returns its result. */
  attempt<T>(path: Path, check: () => T, subject = ""): T | undefined {
    try {
      return check();
    } catch (error) {
      this.error(path, `${subject} ${messageOf(error)}`.trim());
      return undefined;
    }
  }

  /** The members of a collection, in order of name. `T` must be the type of the collection's schema. */
  members<T>(read: (values: Element["values"]) => T, ...path: Path): T[] {
    const members = childOf(elementAt(this.configuration, path.slice(0, -1)), path.at(-1) ?? "");
    return Array.from(members, ([, member]) => read(member.values));
  }

  /** The files in one collection of every file database. */
  readonly files: (collection: string) => StoredFile[] = (collection) =>
    [...childOf(this.configuration, "file_dbs")].flatMap(([database, element]) =>
      Array.from(childOf(element, collection), ([name, file]) => ({
        path: ["file_dbs", database, collection, name],
        name,
        hash: textOf(file.values.content),
      })),
    );

  /** The members of `routes`, in order of name. */
  storedRoutes(): readonly Route[] {
    const listing = atOnce(listRoutes(childOf(this.configuration, "routes")));
    this.hold(listing);
    return listing.routes;
  }

  /** Keeps what a weak cache has from being collected while this compilation lives. */
  hold(results: object): void {
    this.held.push(results);
  }

  /** Until `takePostponed`, long work is noted and not done. */
  postponeWork(): void {
    this.postponed = [];
  }

  /** If it is not, the plan and the faults are of no use. */
  get isComplete(): boolean {
    return !this.postponed?.length;
  }

  takePostponed(): Steps<unknown>[] {
    const { postponed = [] } = this;
    this.postponed = undefined;
    return postponed;
  }

  /** Does work that fills a cache. Undefined if it is postponed. */
  work<T>(steps: Steps<T>): T | undefined {
    if (!this.postponed) return atOnce(steps);
    this.postponed.push(steps);
    return undefined;
  }

  /** Parses a file unless it has been before. `variant` is whatever else the result depends on. */
  parse<T>(file: StoredFile, cache: FileCache<T>, parse: (content: Buffer) => T, variant = ""): T | undefined {
    function* inOneStep(content: Buffer): Steps<T> {
      yield;
      return parse(content);
    }
    return this.parseInSteps(file, cache, inOneStep, variant);
  }

  /** As `parse`, for a file that may be large. */
  parseInSteps<T>(file: StoredFile, cache: FileCache<T>, parse: Parser<T>, variant = ""): T | undefined {
    const key = `${file.hash} ${variant}`;
    const parsed =
      cache.get(key)?.deref() ?? this.work(parseInto(cache, key, blobInSteps(this.blobs, file.hash), parse));
    if (!parsed) return undefined;
    this.hold(parsed);
    if ("complaint" in parsed) {
      this.error([...file.path, "content"], parsed.complaint);
      return undefined;
    }
    const badRow = this.isChecked && isObject(parsed.value) ? badRows.get(parsed.value) : undefined;
    if (badRow) this.error([...file.path, "content"], badRow.message);
    return parsed.value;
  }

  private report(faults: Faults, path: Path, message: string, example?: JsonObject): void {
    let end = 0;
    while (
      end + 1 < path.length &&
      Object.hasOwn(typeAt(path.slice(0, end), configurationType).children, path[end] ?? "")
    )
      end += 2;
    const where = end > 0 ? `${path.slice(end - 2, end).join("/")}: ` : "";
    faults.add(pathText(["configurations", this.name, ...path]), where + message, example);
  }
}

/** A copy in shared memory, which another thread gets at no cost. */
export function sharedCopy(content: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(content.length));
  copy.set(content);
  return copy;
}
