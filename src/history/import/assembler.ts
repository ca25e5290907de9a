/** Puts the records of legs together into calls, though a call's records can be far apart and in several files. */
import { obtain } from "../../util/maps.js";
import { LINE_VERSION, type CallLine, type LegLine } from "../call-line.js";
import { legRecordOf } from "./legs.js";
import type { Fields } from "./record-reader.js";

interface Gathered {
  /** By the leg's id. Undefined for a leg that has started and not ended. */
  readonly legs: Map<number, { readonly line: LegLine; readonly fields: Fields } | undefined>;
  lastRecord: number;
}

export interface AssembledCall {
  readonly line: CallLine;
  readonly endRecords: readonly Fields[];
}

export class CallAssembler {
  private readonly calls = new Map<string, Gathered>();
  private records = 0;

  /** Calls that have not been taken. */
  get size(): number {
    return this.calls.size;
  }

  /** Throws why `fields` are no record. */
  add(fields: Fields): void {
    const { session, id, leg } = legRecordOf(fields);
    const call = obtain(this.calls, session, (): Gathered => ({ legs: new Map(), lastRecord: 0 }));
    // After a power failure a leg can have a second end record, and the first is the true one.
    call.legs.set(id, call.legs.get(id) ?? (leg && { line: leg, fields }));
    call.lastRecord = ++this.records;
  }

  /**
   * Takes the calls whose caller and answered legs have all ended. An attempt that was cancelled has no start record
   * to announce its end record, so a call waits until `settling` further records have passed.
   */
  take(settling = 0): AssembledCall[] {
    const taken: AssembledCall[] = [];
    for (const [session, { legs, lastRecord }] of this.calls) {
      const ended = [...legs.values()].flatMap((leg) => leg ?? []);
      const hasCaller = ended.some(({ line: [[isIncoming]] }) => isIncoming === 1);
      if (!hasCaller || ended.length < legs.size || this.records - lastRecord < settling) continue;
      this.calls.delete(session);
      taken.push({
        line: [LINE_VERSION, session, 0, 0, "", ended.map(({ line }) => line)],
        endRecords: ended.map(({ fields }) => fields),
      });
    }
    return taken;
  }
}
