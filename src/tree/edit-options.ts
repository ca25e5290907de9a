import type { Site } from "../../schemas/tree.js";
import type { Level, Section } from "../../schemas/user-group.js";
import type { Formats } from "./shape.js";

export interface EditOptions {
  readonly site: Site;
  readonly formats: Formats;
  /** By media type, a function that throws what is wrong with a file. */
  readonly contents?: Readonly<Record<string, (content: Buffer) => unknown>>;
  /** Set by the one caller that a type's `madeBy` speaks of. */
  readonly isMaker?: boolean;
  readonly levelOf: (section: Section) => Level;
  /** The draft will be thrown away, so the right to read is enough. */
  readonly isRehearsal?: boolean;
  readonly replace?: boolean;
  /** False skips unknown attributes and values with a warning. */
  readonly strict?: boolean;
  /** Unless strict, a new configuration is made without its faulty routes. Never for one that is to be activated at once. */
  readonly isImport?: boolean;
  readonly untyped?: boolean;
  /** Hashing is slow and an edit cannot wait, so the caller hashes the body's passwords beforehand. */
  readonly hashOf?: (password: string) => string;
}
