import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { hashInSteps, hashOf } from "../tree/draft.js";
import { makeDirectory, readIfThere, replaceFile } from "../util/files.js";
import { PIECE, slicesOf } from "../util/long-text.js";
import type { Steps } from "../util/steps.js";

/** File contents, each in a file named by its hash. */
export class BlobFolder {
  constructor(private readonly directory: string) {}

  readonly read = (hash: string): Buffer => {
    if (hash === "") return Buffer.alloc(0);
    const path = join(this.directory, hash);
    const content = readIfThere(path);
    if (!content || hashOf(content) !== hash) throw new Error(`${path} is ${content ? "corrupt" : "missing"}`);
    return content;
  };

  *readInSteps(hash: string): Steps<Buffer> {
    const path = join(this.directory, hash);
    const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    if (hash === "" || size <= PIECE) return this.read(hash);
    const content = Buffer.alloc(size);
    const descriptor = openSync(path, "r");
    try {
      for (const slice of slicesOf(content)) {
        readSync(descriptor, slice);
        yield;
      }
    } finally {
      closeSync(descriptor);
    }
    if ((yield* hashInSteps(content)) !== hash) throw new Error(`${path} is corrupt`);
    return content;
  }

  has(hash: string): boolean {
    return existsSync(join(this.directory, hash));
  }

  /** Returns how many bytes were new. */
  async write(hash: string, content: Buffer): Promise<number> {
    return this.has(hash) ? 0 : replaceFile(join(makeDirectory(this.directory), hash), [content]);
  }

  async keepOnly(hashes: ReadonlySet<string>): Promise<void> {
    for (const name of await readdir(makeDirectory(this.directory))) {
      if (!hashes.has(name)) await rm(join(this.directory, name), { force: true });
    }
  }
}
