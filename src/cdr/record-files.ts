/** The folder of text records: one open file, rotated by age and size. */
import { readdirSync, renameSync } from "node:fs";
import { extname, join } from "node:path";
import type { CdrSettings } from "../../schemas/gateway-cdr.js";
import { Serial } from "../util/async.js";
import { every, type Clock, type Timer } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import { codeOf, messageOf } from "../util/failure.js";
import { makeDirectory } from "../util/files.js";
import { RECORD_FILE, stampOf, tidy, timeOf } from "./archive.js";
import { CSV, type RecordFormat } from "./formats.js";
import { Ledger, type Entry } from "./ledger.js";

const LONGEST_TIDY_INTERVAL = 3_600_000;

const openedAt = (name: string) => timeOf(RECORD_FILE.exec(name)?.[1] ?? "");

export class RecordFiles {
  readonly ledger: Ledger;
  /** Why closed files cannot be compressed or deleted, if they cannot. */
  tidyProblem: string | undefined;
  private rules: { settings: CdrSettings; format: RecordFormat } | undefined;
  private lastOpened = 0;
  private rotation: Timer | undefined;
  private tidying: Timer | undefined;
  private isTidyQueued = false;
  private readonly chores = new Serial();
  private readonly stopper = new AbortController();

  /** `wake` asks for a call of `write`. */
  constructor(
    private readonly folder: string,
    private readonly clock: Clock,
    private readonly wake: () => void,
  ) {
    this.ledger = new Ledger(makeDirectory(folder), (name) => this.finish(name));
    this.ledger.successorOf = (name) => {
      const extension = extname(name).slice(1);
      // The successor may become the current file.
      clock.soon(() => this.watchCurrent());
      return {
        name: this.nextName(extension),
        header: extension === CSV.extension ? this.rules?.format.header || CSV.header : "",
      };
    };
  }

  configure(settings: CdrSettings, format: RecordFormat): void {
    const before = this.rules?.settings ?? settings;
    const header = this.rules?.format.header ?? format.header;
    this.rules = { settings, format };
    // A file has one layout.
    const isSame = before.start_template === settings.start_template && before.end_template === settings.end_template;
    if (!isSame || header !== format.header) this.roll();
    this.watchCurrent();
    this.tidying?.cancel();
    const interval = Math.min(LONGEST_TIDY_INTERVAL, milliseconds(settings.keep_for));
    this.tidying = every(this.clock, interval, () => this.tidy());
    this.tidy();
  }

  /** Goes on with the file that the last process left open. */
  resume(entries: readonly Entry[]): void {
    const names = readdirSync(this.folder)
      .filter((name) => RECORD_FILE.test(name))
      .sort();
    const used = new Set([...names, ...entries.map(([name]) => name)]);
    this.lastOpened = openedAt([...used].sort().at(-1) ?? "") || 0;
    this.ledger.adopt(
      names.filter((name) => name.includes("_open.") && !name.endsWith(".gz")),
      entries,
    );
    // The crash came before its header.
    if (this.ledger.current?.size === 0 && this.ledger.isWritten) this.roll();
    this.watchCurrent();
  }

  /** False if the line is lost. */
  add(line: string): boolean {
    if (!this.ledger.current && this.rules) {
      const { extension, header } = this.rules.format;
      this.ledger.begin(this.nextName(extension), header);
      this.watchCurrent();
    }
    return this.ledger.add(line);
  }

  write(): void {
    const { ledger, rules } = this;
    if (rules && (ledger.current?.size ?? 0) >= rules.settings.rotate_megabytes * 2 ** 20) ledger.roll();
    ledger.write();
  }

  /** The open file stays so, for the next start. */
  async close(): Promise<void> {
    for (const timer of [this.rotation, this.tidying]) timer?.cancel();
    this.ledger.close();
    this.stopper.abort();
    await this.chores.run(() => undefined);
  }

  private nextName(extension: string): string {
    this.lastOpened = Math.max(this.clock.now(), this.lastOpened + 1);
    return `${stampOf(this.lastOpened)}_open.${extension}`;
  }

  private roll(): void {
    this.ledger.roll();
    this.wake();
  }

  private watchCurrent(): void {
    const { ledger, rules, clock } = this;
    this.rotation?.cancel();
    if (!ledger.current || !rules) return;
    const left = openedAt(ledger.current.name) + milliseconds(rules.settings.rotate_every) - clock.now();
    if (left <= 0 || !ledger.current.name.endsWith(`.${rules.format.extension}`)) this.roll();
    else this.rotation = clock.after(left, () => this.roll());
  }

  private finish(name: string): string {
    const closed = name.replace("_open.", `_${stampOf(this.clock.now())}.`);
    try {
      renameSync(join(this.folder, name), join(this.folder, closed));
    } catch (error) {
      if (codeOf(error) !== "ENOENT") throw error;
    }
    this.tidy();
    return closed;
  }

  private tidy(): void {
    if (this.isTidyQueued) return;
    this.isTidyQueued = true;
    void this.chores.run(async () => {
      this.isTidyQueued = false;
      if (!this.rules) return;
      const { keep_for: keepFor, compress } = this.rules.settings;
      const tidied = tidy(this.folder, this.clock.now() - milliseconds(keepFor), compress, this.stopper.signal);
      this.tidyProblem = await tidied.then(() => undefined, messageOf);
    });
  }
}
