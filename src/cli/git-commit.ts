import { execFile } from "node:child_process";
import { basename, dirname } from "node:path";
import { promisify } from "node:util";
import { isDirectory } from "../documents/layout.js";

/** The commit that a source is at, with "-dirty" if it has changed since. Undefined if git does not track it. */
export async function commitOf(location: string): Promise<string | undefined> {
  const cwd = isDirectory(location) ? location : dirname(location);
  const path = isDirectory(location) ? "." : basename(location);
  const git = async (...args: string[]) => {
    const options = { cwd, timeout: 30_000 };
    return (
      await promisify(execFile)("git", ["--no-optional-locks", "--literal-pathspecs", ...args], options)
    ).stdout.trim();
  };
  try {
    if ((await git("ls-files", "--", path)) === "") return undefined;
    const isDirty = (await git("status", "--porcelain", "--", path)) !== "";
    return (await git("rev-parse", "HEAD")) + (isDirty ? "-dirty" : "");
  } catch {
    return undefined;
  }
}
