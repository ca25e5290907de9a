/** The true order of a leg's records, once one of them has moved to the back of the spool. */
import { createHash } from "node:crypto";
import { STANDARD_DICTIONARY } from "../../radius/client.js";
import { obtain } from "../../util/maps.js";
import type { SpoolRecord } from "./spool-line.js";

interface Place {
  readonly digest: string;
  readonly stage: number;
  readonly madeAt: number;
}

const STAGES: readonly unknown[] = ["Start", "Interim-Update", "Stop"];

export class LegOrder {
  private readonly legs = new Map<number, Place[]>();
  private readonly places = new WeakMap<SpoolRecord, Place>();

  tracks(leg: number): boolean {
    return this.legs.has(leg);
  }

  /** Whether this record, or a copy of it, has been added and not removed. */
  has(record: SpoolRecord): boolean {
    return this.legs.get(record.leg)?.some(({ digest }) => digest === this.placeOf(record).digest) ?? false;
  }

  add(record: SpoolRecord): void {
    if (this.has(record)) return;
    const places = obtain(this.legs, record.leg, () => []);
    places.push(this.placeOf(record));
    places.sort((a, b) => a.stage - b.stage || a.madeAt - b.madeAt);
  }

  remove(record: SpoolRecord): void {
    const left = this.legs.get(record.leg)?.filter(({ digest }) => digest !== this.placeOf(record).digest) ?? [];
    if (left.length > 0) this.legs.set(record.leg, left);
    else this.legs.delete(record.leg);
  }

  clear(): void {
    this.legs.clear();
  }

  isNext(record: SpoolRecord): boolean {
    const next = this.legs.get(record.leg)?.[0];
    return !next || next.digest === this.placeOf(record).digest;
  }

  private placeOf(record: SpoolRecord): Place {
    const known = this.places.get(record);
    if (known) return known;
    const bytes = Buffer.from(record.attributes, "base64");
    const place = {
      digest: createHash("sha256").update(bytes).digest("base64"),
      stage: STAGES.indexOf(STANDARD_DICTIONARY.decode(bytes)["Acct-Status-Type"]),
      madeAt: record.madeAt,
    };
    this.places.set(record, place);
    return place;
  }
}
