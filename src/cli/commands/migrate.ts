import { existsSync, readdirSync } from "node:fs";
import { readDocument } from "../../documents/document.js";
import { isDirectory } from "../../documents/layout.js";
import { writeDirectory } from "../../documents/write-directory.js";
import { milliseconds } from "../../util/duration.js";
import { isObject, objectOf, own, textOf, type JsonObject } from "../../util/json.js";
import { counted, quote } from "../../util/words.js";
import { LONGEST_TIMEOUT, readNamed } from "../connect.js";
import type { OutputFlags } from "../flags.js";
import { convert } from "../migrate/convert.js";
import { Notes } from "../migrate/notes.js";
import { repair } from "../migrate/repair.js";
import { describeReport, DIFFERENCES, tallies, type Report } from "../migrate/report.js";
import { filesWithVariables } from "../migrate/secrets.js";
import { namesIn, Unit } from "../migrate/unit.js";
import { loadOffline, proveOffline } from "../offline.js";
import { describeFindings } from "../show/findings.js";
import type { Terminal } from "../terminal.js";

export interface MigrateFlags extends OutputFlags {
  readonly output: string;
  readonly configuration?: string;
  readonly unitUser: string;
  readonly unitPassword?: string;
  readonly ca?: string;
  readonly timeout: string;
}

const REPORT_FILE = "README.md";
const MOST_PLACES_SHOWN = 3;

async function readUnit(location: string, flags: MigrateFlags, notes: Notes): Promise<JsonObject> {
  const url = URL.canParse(location) ? new URL(location) : undefined;
  if (!url || url.username !== "" || url.password !== "")
    throw new Error("Give the unit as http://HOST:12358, with no user or password in it");
  const path = /^(?:\/configurations(?:\/([^/]+))?)?\/?$/.exec(url.pathname);
  if (!path) throw new Error("The URL may have no other path than /configurations/NAME");
  if (!flags.unitPassword) throw new Error("Give the unit's password in TRUNKLINE_UNIT_PASSWORD");
  const unit = new Unit(url.origin, {
    user: flags.unitUser,
    password: flags.unitPassword,
    ca: flags.ca ? readNamed(flags.ca) : undefined,
    timeout: Math.min(milliseconds(flags.timeout), LONGEST_TIMEOUT),
  });
  const name = flags.configuration ?? (path[1] ? decodeURIComponent(path[1]) : await unit.chooseConfiguration());
  const configuration = await unit.configuration(name);
  const users = await unit.users();
  for (const read of unit.guessedEncodings)
    notes.needsRetyping([], `check its accents. The reply to GET ${read} was not UTF-8, and was read as Windows-1252`);
  notes.needsRetyping(
    ["users"],
    `they are no part of a configuration. Create ${users?.join(", ") || "them"} again, with passwords`,
  );
  return configuration;
}

/** The reply to a recursive GET of one configuration, or of all. */
function readFile(file: string, chosen: string | undefined): JsonObject {
  const value = objectOf(readDocument(file).value);
  if (!value.name && isObject(value.naps)) throw new Error(`The configuration in ${file} has no name. Give it one`);
  const all = typeof value.name === "string" ? { [value.name]: value } : value;
  const names = namesIn(all);
  const found = own(all, chosen ?? (names.length === 1 ? (names[0] ?? "") : ""));
  if (isObject(found)) return found;
  throw new Error(
    `Give --configuration, and a file that has it. ${file} has ${names.slice(0, 20).map(quote).join(", ") || "none"}`,
  );
}

function checkWhole(given: JsonObject): void {
  if (typeof given.name !== "string" || !(isObject(given.naps) || isObject(given.routes)))
    throw new Error("That is no configuration: it needs a name, and naps or routes");
  // Such a route would come out as one that matches every call.
  const isBare = (collection: unknown) =>
    namesIn(collection).some((name) => namesIn(own(objectOf(collection), name)).length === 0);
  if (isBare(given.naps) || isBare(given.routes))
    throw new Error("It only names its NAPs or routes. Read it with ?recursive=yes");
}

export async function migrate(terminal: Terminal, location: string, flags: MigrateFlags): Promise<void> {
  const { output } = flags;
  if (existsSync(output) && (!isDirectory(output) || readdirSync(output).some((entry) => !entry.startsWith("."))))
    throw new Error(`${output} is not an empty directory, and what was typed there would be lost. Give another`);
  const notes = new Notes();
  const given = /^https?:\/\//i.test(location)
    ? await terminal.during("Reading the unit", () => readUnit(location, flags, notes))
    : readFile(location, flags.configuration);
  checkWhole(given);
  const name = textOf(given.name);
  const configuration = await terminal.during("Converting", () => repair(convert(given, notes), name, notes));
  const files = filesWithVariables(configuration, notes);
  writeDirectory(output, files);

  const written = await loadOffline(output, true);
  const proof = await terminal.during(`Checking ${output}`, () => proveOffline(written));
  const errors = proof.errors.map((fault) => written.source.locate(fault));
  const report: Report = {
    carried: tallies(given, configuration),
    retype: notes.retype,
    skipped: notes.skipped,
    warnings: proof.warnings.map((fault) => ({
      path: written.source.locate(fault).path,
      message: fault.message.replace(/^\w+\/[^:]+: /, ""),
    })),
    differences: DIFFERENCES,
  };
  const text = [`# Migration of ${quote(name)}`, "", ...describeReport(report), ""].join("\n");
  writeDirectory(output, files.set(REPORT_FILE, Buffer.from(text)));
  const isValid = errors.length === 0;
  const message = `${quote(name)} is in ${output}, ${isValid ? "and passes" : "but fails"} check. Its ${REPORT_FILE} lists ${counted(notes.retype.length, "thing")} to type again.`;
  if (!flags.json) terminal.complain(describeFindings(errors, []));
  terminal.result(flags, { message, ...report, errors }, [
    ...describeReport(report, MOST_PLACES_SHOWN),
    "",
    [isValid ? "green" : "red", message],
  ]);
  if (!isValid) terminal.exitCode = 1;
}
