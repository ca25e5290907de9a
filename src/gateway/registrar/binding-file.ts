/** Keeps registrations on disk, so that phones can be called after a restart or a crash. */
import { appendFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Timer } from "../../util/clock.js";
import { complaintOf } from "../../util/failure.js";
import { PRIVATE, readIfThere } from "../../util/files.js";
import { parseOwn } from "../../util/json.js";
import type { Core } from "../model.js";

/** What a phone has registered, as plain data. Times are milliseconds since 1970. */
export interface SavedBinding {
  readonly domain: string;
  readonly user: string;
  readonly contact: string;
  readonly callId: string;
  readonly sequence: number;
  readonly userAgent: string;
  readonly q?: number;
  readonly nap: string;
  /** The bindingKey of the listener that it came to. */
  readonly listener: string;
  readonly address: string;
  readonly port: number;
  readonly expiresAt: number;
  readonly upstream: { readonly nap: string; readonly expiresAt: number } | undefined;
  /** Of the user's password, to tell whether that has changed since. */
  readonly passwordHash: string;
}

type Identity = Pick<SavedBinding, "domain" | "user" | "contact">;
type Line = { readonly set: SavedBinding } | { readonly remove: Identity };

const NAME = "registrations.v1.jsonl";
/** The file is written anew once it has this many lines more than twice what it needs. */
const SPARE_LINES = 1000;
const RETRY_MILLISECONDS = 5000;

const keyOf = ({ domain, user, contact }: Identity) => JSON.stringify([domain, user, contact]);
/** The line end comes first, so that a torn line does not spoil the next. */
const textOf = (line: Line) => `\n${JSON.stringify(line)}`;

export class BindingFile {
  /** Why registrations are not being saved, if they are not. */
  problem: string | undefined;
  private readonly path: string;
  /** The line of each current binding, oldest first. */
  private readonly current = new Map<string, string>();
  private unwritten: string[] = [];
  private lineCount = 0;
  private mustRewrite = false;
  private retry: Timer | undefined;
  private isClosed = false;

  constructor(private readonly core: Pick<Core, "context" | "clock" | "groupCommit">) {
    this.path = join(core.context.data, NAME);
    core.groupCommit.writers.push(() => this.write());
  }

  /** Offers `restore` what the last process left, oldest first. The file keeps only what is then `set` again. */
  read(restore: (saved: SavedBinding) => void): void {
    const { context, groupCommit } = this.core;
    let lines: string[] = [];
    const complaint = complaintOf(() => (lines = readIfThere(this.path)?.toString().split("\n") ?? []));
    if (complaint !== undefined) context.log("error", `Saved registrations cannot be read: ${complaint}`);
    const saved = new Map<string, SavedBinding>();
    const apply = (line: Line) => {
      saved.delete(keyOf("set" in line ? line.set : line.remove));
      if ("set" in line) saved.set(keyOf(line.set), line.set);
    };
    let damaged = 0;
    for (const text of lines) if (text !== "" && complaintOf(() => apply(parseOwn<Line>(text)))) damaged++;
    for (const binding of saved.values()) if (complaintOf(() => restore(binding))) damaged++;
    if (damaged > 0) context.log("warn", `Damaged lines of ${NAME} were dropped: ${damaged}`);
    if (saved.size > 0)
      context.log("info", `${this.current.size} of ${saved.size} registrations from before the restart go on`);
    this.mustRewrite = lines.length > 0;
    groupCommit.schedule();
  }

  set(binding: SavedBinding): void {
    const text = textOf({ set: binding });
    this.current.delete(keyOf(binding));
    this.current.set(keyOf(binding), text);
    this.add(text);
  }

  remove({ domain, user, contact }: Identity): void {
    const identity = { domain, user, contact };
    if (this.current.delete(keyOf(identity))) this.add(textOf({ remove: identity }));
  }

  /** What is removed from here on stays in the file, for the next start. */
  close(): void {
    this.retry?.cancel();
    this.retry = undefined;
    this.write();
    this.isClosed = true;
  }

  private add(text: string): void {
    if (this.isClosed) return;
    if (!this.mustRewrite) this.unwritten.push(text);
    this.core.groupCommit.schedule();
  }

  /** Before the turn's 200s leave. There is no fsync: what a power failure loses comes back with the next refresh. */
  private write(): void {
    if (this.isClosed || this.retry || (this.unwritten.length === 0 && !this.mustRewrite)) return;
    const { context, clock, groupCommit } = this.core;
    const lines = this.unwritten;
    this.unwritten = [];
    this.lineCount += lines.length;
    this.mustRewrite ||= this.lineCount > 2 * this.current.size + SPARE_LINES;
    const complaint = complaintOf(() =>
      this.mustRewrite ? this.rewrite() : appendFileSync(this.path, lines.join(""), { mode: PRIVATE }),
    );
    if (complaint !== undefined && this.problem === undefined)
      context.log("error", `Registrations cannot be saved: ${complaint}`);
    this.problem = complaint;
    this.mustRewrite = complaint !== undefined;
    if (!this.mustRewrite) return;
    this.retry = clock.after(RETRY_MILLISECONDS, () => {
      this.retry = undefined;
      groupCommit.schedule();
    });
  }

  private rewrite(): void {
    writeFileSync(`${this.path}.tmp`, [...this.current.values()].join(""), { mode: PRIVATE });
    renameSync(`${this.path}.tmp`, this.path);
    this.lineCount = this.current.size;
  }
}
