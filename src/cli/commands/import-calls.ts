/** Reads record files of any size and layout, and sends their calls in batches, each call whole. */
import { readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import type { Client } from "../../client/index.js";
import { CallAssembler } from "../../history/import/assembler.js";
import { linesOf, textIn } from "../../history/import/file-lines.js";
import { RecordReader } from "../../history/import/record-reader.js";
import { complaintOf, Faults, messageOf } from "../../util/failure.js";
import { counted } from "../../util/words.js";
import { connect } from "../connect.js";
import type { ConnectionFlags } from "../flags.js";
import type { Line, Terminal } from "../terminal.js";

export interface ImportFlags extends ConnectionFlags {
  readonly template?: readonly string[];
  readonly timeFormat?: string;
  readonly timeZone?: string;
}

const LINES_PER_BATCH = 10_000;
const SETTLING_RECORDS = 1000;
const BATCH_CHARACTERS = 4 * 2 ** 20;
const FAULTS_SHOWN = 10;

/** In the order of their names, which for the gateway's own files is that of time. */
function filesOf(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new Error(`Cannot read ${path}: there is no such file`);
    if (!stats.isDirectory()) return [path];
    const names = readdirSync(path).filter((name) => /\.(log|csv|jsonl)(\.gz)?$/i.test(name));
    if (names.length === 0) throw new Error(`${path} has no .log, .csv or .jsonl files, plain or gzipped`);
    return names.map((name) => join(path, name));
  });
  return files.sort((a, b) => basename(a).localeCompare(basename(b), "en"));
}

class Import {
  readonly counts = { imported: 0, known: 0, expired: 0 };
  readonly calls = new CallAssembler();
  readonly faults = new Faults();
  records = 0;

  constructor(private readonly client: Client) {}

  async read(path: string, reader: RecordReader): Promise<void> {
    let number = 0;
    for await (const line of this.readableLines(path)) {
      number++;
      const complaint = complaintOf(() => {
        const fields = reader.read(textIn(line));
        if (!fields) return;
        this.calls.add(fields);
        this.records++;
      });
      if (complaint !== undefined) this.faults.add(path, `line ${number} is no record: ${complaint}`);
      if (number % LINES_PER_BATCH === 0) await this.send(SETTLING_RECORDS);
    }
    await this.send(SETTLING_RECORDS);
  }

  async send(settling: number): Promise<void> {
    let batch = "";
    for (const { endRecords } of this.calls.take(settling)) {
      for (const fields of endRecords) batch += `${JSON.stringify({ ...fields, Version: 1 })}\n`;
      if (batch.length < BATCH_CHARACTERS) continue;
      await this.post(batch);
      batch = "";
    }
    if (batch !== "") await this.post(batch);
  }

  private async post(batch: string): Promise<void> {
    const { imported, known, expired } = await this.client.callRecords.import(batch);
    this.counts.imported += imported;
    this.counts.known += known;
    this.counts.expired += expired;
  }

  private async *readableLines(path: string): AsyncGenerator<Buffer> {
    try {
      yield* linesOf(path);
    } catch (error) {
      this.faults.add(path, `it cannot be read to its end: ${messageOf(error)}`);
    }
  }
}

export async function importCalls(terminal: Terminal, paths: readonly string[], flags: ImportFlags): Promise<void> {
  const run = new Import(connect(flags));
  const times = { format: flags.timeFormat, zone: flags.timeZone };
  for (const file of filesOf(paths))
    await terminal.during(`Importing ${file}`, () => run.read(file, new RecordReader(flags.template, times)));
  await run.send(0);
  const { counts, faults } = run;
  if (run.records === 0 && faults.count === 0) throw new Error("The files have no records");
  const incomplete = run.calls.size;
  const lines: Line[] = [`${counted(counts.imported, "call")} added to the history.`];
  if (counts.known > 0) lines.push(`It already had ${counted(counts.known, "call")}.`);
  if (counts.expired > 0)
    lines.push(["yellow", `Left out as older than keep_for: ${counted(counts.expired, "call")}.`]);
  if (incomplete > 0) lines.push(["yellow", `Left out for lack of an end record: ${counted(incomplete, "call")}.`]);
  terminal.result(flags, { ...counts, incomplete, errors: faults.list() }, lines);
  if (faults.count === 0) return;
  terminal.exitCode = 1;
  const shown = faults.list().slice(0, FAULTS_SHOWN);
  const complaints = shown.map(({ path, message }): Line => ["red", `${path}: ${message}`]);
  if (faults.count > shown.length) complaints.push(["red", `and ${faults.count - shown.length} more`]);
  if (!flags.json) terminal.complain(complaints);
}
