/** Automatic updates as the server sees them. The code that fetches is loaded once there is an update. */
import type { Condition } from "../runtime/runtime.js";
import { childOf } from "../tree/element.js";
import { UPDATES } from "./records.js";
import type { UpdateParts } from "./run.js";
import type { Updater } from "./updater.js";

export class Updates {
  private loading: Promise<Updater> | undefined;

  constructor(private readonly parts: UpdateParts) {}

  updater(): Promise<Updater> {
    this.loading ??= import("./updater.js").then(({ Updater }) => new Updater(this.parts));
    return this.loading;
  }

  /** Called every second. It starts what is due, and says what is wrong. */
  async check(): Promise<Condition[]> {
    return childOf(this.parts.store.state.root, UPDATES).size === 0 ? [] : (await this.updater()).check();
  }

  async stop(): Promise<void> {
    await (await this.loading)?.stop();
  }
}
