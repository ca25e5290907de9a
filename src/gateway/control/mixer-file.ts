/** Keeps mixers across a restart. Legs are kept with their calls, in the journal. */
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { complaintOf } from "../../util/failure.js";
import { PRIVATE, readIfThere } from "../../util/files.js";
import { parseOwn } from "../../util/json.js";
import type { Core } from "../model.js";
import type { SavedMixer } from "./mixer.js";

export class MixerFile {
  /** Why mixers are not being saved, if they are not. */
  problem: string | undefined;
  private readonly path: string;
  private readonly mixers = new Map<string, () => SavedMixer>();
  private isStale = false;

  constructor(private readonly core: Pick<Core, "context" | "groupCommit">) {
    this.path = join(core.context.data, "mixers.v1.json");
    core.groupCommit.writers.push(() => this.write());
  }

  /** A damaged file must not keep the gateway from starting. */
  read(restore: (saved: SavedMixer) => void): void {
    const complaint = complaintOf(() => {
      for (const saved of parseOwn<SavedMixer[]>(String(readIfThere(this.path) ?? "[]"))) restore(saved);
    });
    if (complaint !== undefined)
      this.core.context.log("error", `Mixers are lost, as ${this.path} is unreadable: ${complaint}`);
  }

  /** It is written at the end of the turn. Undefined forgets a mixer. */
  set(id: string, saved: (() => SavedMixer) | undefined): void {
    if (saved) this.mixers.set(id, saved);
    else this.mixers.delete(id);
    this.isStale = true;
    this.core.groupCommit.schedule();
  }

  /** As with the journal, there is no fsync: this guards against the death of the process. */
  private write(): void {
    if (!this.isStale) return;
    this.problem = complaintOf(() => {
      const mixers = Array.from(this.mixers.values(), (saved) => saved());
      writeFileSync(`${this.path}.new`, JSON.stringify(mixers), { mode: PRIVATE });
      renameSync(`${this.path}.new`, this.path);
    });
    this.isStale = this.problem !== undefined;
    if (this.isStale) this.core.groupCommit.retry();
  }
}
