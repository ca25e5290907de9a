import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";

export class MissingPeer extends Error {}

/** Throws unless the program is installed. */
export function needs(program, debianPackage) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  if (folders.some((folder) => existsSync(resolve(folder, program)))) return;
  throw new MissingPeer(`${program} is not installed. Debian has it in the package ${debianPackage}`);
}
