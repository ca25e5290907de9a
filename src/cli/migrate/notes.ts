import type { Path } from "../../tree/element.js";

/** One thing that did not come across as it was. `path` is from the configuration. */
export type Note = { readonly path: string; readonly message: string };

export class Notes {
  /** Calls go wrong until the operator has seen to these. */
  readonly retype: Note[] = [];
  /** Settings that Trunkline does not have, or whose values it does not know. */
  readonly skipped: Note[] = [];

  needsRetyping(path: Path, message: string): void {
    this.retype.push({ path: path.join("/"), message });
  }

  skip(path: Path, message: string): void {
    this.skipped.push({ path: path.join("/"), message });
  }
}
