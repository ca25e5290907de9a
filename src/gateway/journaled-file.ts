import type { Entry } from "../cdr/ledger.js";

/**
 * Files that must agree with the journal after a crash, as call records must: a leg is either still in the journal or
 * has its end record. The line that drops a leg therefore carries that record, and the file is written after the line.
 */
export interface JournaledFile {
  /** Completes its files from the entries that the last process left. */
  resume(entries: readonly Entry[]): void;
  /** What this turn adds. */
  take(): readonly Entry[];
  /** Entries for all that was taken and is not in its files yet. */
  restate?(): readonly Entry[];
  /** Returns whether all that was ever taken is in its files. It must not throw. */
  write(): boolean;
}
