/** The folder of call recordings. The runtime writes and prunes it, and the API reads it, so it holds nothing in memory. */
import { readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { codeOf } from "../util/failure.js";

/** The time that it began, the call's id, and its number within the call. */
const NAME = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z-([\da-f]{32})-\d+-\d+\.wav$/;

export type Recording = {
  readonly name: string;
  readonly call_id: string;
  readonly time: string;
  readonly bytes: number;
};

function unlessMissing<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  });
}

export class Recordings {
  private readonly folder: string;

  constructor(data: string) {
    this.folder = join(data, "recordings");
  }

  /** Undefined for a name that no recording can have, such as one that leaves the folder. */
  pathOf(name: string): string | undefined {
    return NAME.test(name) ? join(this.folder, name) : undefined;
  }

  /** The recorder adds the number of each part, and the ending. */
  stemFor(callId: string, number: number, time: number): string {
    return join(this.folder, `${new Date(time).toISOString().replace(/[-:]|\.\d+/g, "")}-${callId}-${number}`);
  }

  /** Newest first. */
  async names(): Promise<string[]> {
    const names = (await unlessMissing(readdir(this.folder))) ?? [];
    return names
      .filter((name) => NAME.test(name))
      .sort()
      .reverse();
  }

  async find(name: string): Promise<Recording | undefined> {
    const path = this.pathOf(name);
    const found = path === undefined ? undefined : await unlessMissing(stat(path));
    const callId = name.replace(NAME, "$7");
    const time = name.replace(NAME, "$1-$2-$3T$4:$5:$6Z");
    return found && { name, call_id: callId, time, bytes: found.size };
  }

  /** Deletes those that began before `oldest`, and then the oldest until the rest fit. */
  async prune(oldest: number, mostBytes: number): Promise<void> {
    let total = 0;
    for (const name of await this.names()) {
      const recording = await this.find(name);
      total += recording?.bytes ?? 0;
      if (recording && (total > mostBytes || Date.parse(recording.time) < oldest))
        await rm(join(this.folder, name), { force: true });
    }
  }
}
