/** Alarms outlast a restart, so that a receiver gets the clearing of one that was raised before it. */
import { join } from "node:path";
import { messageOf } from "../util/failure.js";
import { readIfThere, replaceFile } from "../util/files.js";
import { parseOwn } from "../util/json.js";
import type { Log } from "../util/log.js";
import type { AlarmRecord } from "./alarms.js";

const VERSION = 1;
const fileIn = (data: string) => join(data, "alarms.json");

export function loadAlarms(data: string, log: Log): AlarmRecord | undefined {
  try {
    const text = readIfThere(fileIn(data))?.toString();
    if (text === undefined) return undefined;
    const saved = parseOwn<AlarmRecord & { version: number }>(text);
    if (saved.version !== VERSION) throw new Error("it is of another version");
    return saved;
  } catch (error) {
    log("warn", `The alarm history starts anew, since its file cannot be read: ${messageOf(error)}`);
    return undefined;
  }
}

/** A full disk is itself an alarm, so a failure here is only logged, and tried again. */
export class AlarmSaver {
  private isFailing = false;

  constructor(
    private readonly data: string,
    private readonly log: Log,
  ) {}

  async save({ active, history }: AlarmRecord, hasChanged: boolean): Promise<void> {
    if (!hasChanged && !this.isFailing) return;
    try {
      await replaceFile(fileIn(this.data), [JSON.stringify({ version: VERSION, active, history })]);
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing) this.log("warn", `The alarm history cannot be saved: ${messageOf(error)}`);
      this.isFailing = true;
    }
  }
}
