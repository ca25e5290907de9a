/** What managers rely on across restarts: the engine's id, its count of boots, and the row of each NAP. */
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { messageOf } from "../util/failure.js";
import { readIfThere, replaceFile } from "../util/files.js";
import { listOf, objectOf, parseJson, textOf } from "../util/json.js";

const NAME = "snmp.json";
const VERSION = 1;
/** Net-SNMP's enterprise number, under which our MIB is, and the format "octets" (RFC 3411 §5, SnmpEngineID). */
const ENGINE_ID_PREFIX = "80001f8805";
/** An engine that has reached this count may not authenticate anything (RFC 3414 §2.2.2). */
const LAST_BOOT = 2 ** 31 - 1;
/** How many deleted NAPs get their old row back if they return. */
export const MOST_DELETED_NAPS = 10_000;

const isCount = (value: unknown): value is number => Number.isInteger(value) && Number(value) > 0;

export class StateFile {
  engineId = ENGINE_ID_PREFIX + randomBytes(12).toString("hex");
  boots = 0;
  /** By name, in the order of the indexes. */
  readonly napIndexes = new Map<string, number>();
  private lastIndex = 0;
  private isSaved = false;

  private constructor(private readonly path: string) {}

  /** Counts a boot, which is on disk before anything is signed with it (RFC 3414 §2.2.2). */
  static async boot(data: string): Promise<StateFile> {
    const state = new StateFile(join(data, NAME));
    try {
      const text = readIfThere(state.path)?.toString();
      if (text !== undefined) state.read(text);
    } catch (error) {
      const advice = "Restore it, or delete it to get a new engine id";
      throw new Error(`${NAME} cannot be read: ${messageOf(error)}. ${advice}`, { cause: error });
    }
    state.boots++;
    await state.save();
    return state;
  }

  /** Gives each new NAP an index that no other has ever had. */
  async index(naps: readonly string[]): Promise<void> {
    for (const name of naps) {
      if (this.napIndexes.has(name)) continue;
      this.napIndexes.set(name, ++this.lastIndex);
      this.isSaved = false;
    }
    if (this.isSaved) return;
    const present = new Set(naps);
    const deleted = [...this.napIndexes.keys()].filter((name) => !present.has(name));
    for (const name of deleted.slice(0, -MOST_DELETED_NAPS)) this.napIndexes.delete(name);
    await this.save();
  }

  private read(text: string): void {
    const { version, engine_id: id, boots, naps } = objectOf(parseJson(text));
    if (version !== VERSION) throw new Error("it is of another version");
    if (!/^([\da-f]{2}){5,32}$/.test(textOf(id))) throw new Error("it has no engine id");
    if (!isCount(boots) || boots + 1 >= LAST_BOOT) throw new Error("it has no usable count of boots");
    this.engineId = textOf(id);
    this.boots = boots;
    for (const [name, index] of listOf(naps).map(listOf)) {
      if (!isCount(index) || index <= this.lastIndex) throw new Error("its NAPs are out of order");
      this.napIndexes.set(textOf(name), index);
      this.lastIndex = index;
    }
  }

  private async save(): Promise<void> {
    const saved = { version: VERSION, engine_id: this.engineId, boots: this.boots, naps: [...this.napIndexes] };
    await replaceFile(this.path, [JSON.stringify(saved)]).catch((error: unknown) => {
      throw new Error(`${NAME} cannot be saved: ${messageOf(error)}`, { cause: error });
    });
    this.isSaved = true;
  }
}
