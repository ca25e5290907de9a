/** A descriptor goes on taking writes after its file was deleted or moved, so a writer has to look. */
import { fstatSync, statSync } from "node:fs";
import { codeOf } from "../util/failure.js";

export interface Identity {
  readonly dev: number;
  readonly ino: number;
}

export const identityOf = (descriptor: number): Identity => fstatSync(descriptor);

/** How the file at `path` differs from the one that was left there with `size` bytes, if it does. */
export function tamperingOf(path: string, { dev, ino }: Identity, size: number): string | undefined {
  try {
    const stats = statSync(path);
    if (stats.dev !== dev || stats.ino !== ino) return "has been replaced";
    if (stats.size === size) return undefined;
    return stats.size < size ? "has been truncated" : "has been changed";
  } catch (error) {
    // A folder that cannot be searched tells nothing of the file, and the descriptor still works.
    return ["ENOENT", "ENOTDIR"].includes(codeOf(error)) ? "has been moved or deleted" : undefined;
  }
}
