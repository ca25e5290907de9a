/** An impact as the command line and the portal put it to a person. */
import type { Impact, ImpactChange, ImpactSide } from "../../schemas/impact.js";
import { obtain } from "./maps.js";
import { counted } from "./words.js";

export interface ImpactLine {
  readonly kind: ImpactChange["kind"];
  /** Those whose calls change in this very way. */
  readonly naps: string[];
  readonly message: string;
  /** Empty for a change of source. */
  readonly example: string;
  recentCalls: number | undefined;
}

function sentBy({ attempts = [] }: ImpactSide, isWhole: boolean, calling: string): string {
  const shown = attempts.filter(({ tier }) => isWhole || tier === 0);
  const texts = shown.map(
    (each) => `${each.called}${each.calling === calling ? "" : ` from ${each.calling || "nobody"}`}`,
  );
  return [...new Set(texts)].join(", ");
}

function exampleOf({ kind, before, after, example }: ImpactChange): string {
  if (kind === "source") return "";
  const { called, calling = "", ...others } = example.call_params;
  const details = Object.entries({ ...others, time: example.time }).flatMap(([key, value]) =>
    key === "nap" || typeof value !== "string" ? [] : [`${key} ${value}`],
  );
  const call = `${called || "no number"}${calling && ` from ${calling}`}${details.length > 0 ? ` (${details.join(", ")})` : ""}`;
  const [was, is] = [before, after].map((side) => sentBy(side, kind === "fallback", calling));
  if (was && is && was !== is) return `${call}, which went out as ${was} and now as ${is}`;
  return is && is !== called ? `${call}, which goes out as ${is}` : call;
}

/** In the order of the changes, with those merged that differ only in their NAP. */
export function impactLines({ changes }: Impact): ImpactLine[] {
  const lines = new Map<string, ImpactLine>();
  for (const [index, change] of changes.entries()) {
    const { kind, nap, message, recent_calls: calls } = change;
    // Two sets that are cut short can read the same.
    const key = / and [\d,]+ more|such as/.test(message) ? String(index) : `${kind} ${message}`;
    const line = obtain(lines, key, (): ImpactLine => ({
      kind,
      naps: [],
      message,
      example: exampleOf(change),
      recentCalls: undefined,
    }));
    line.naps.push(nap);
    if (calls !== undefined) line.recentCalls = (line.recentCalls ?? 0) + calls;
  }
  return [...lines.values()];
}

export function napsText(naps: readonly string[]): string {
  return naps.length > 6 ? `${naps.slice(0, 5).join(", ")} and ${naps.length - 5} more` : naps.join(", ");
}

/** What may be concluded, in one sentence. It counts the lines that the reader sees. */
export function impactVerdict(impact: Impact): string {
  const { complete, changes } = impact;
  if (changes.length === 0)
    return complete
      ? "Proved: no call is routed differently."
      : "No call was found to be routed differently, but that is not proved.";
  const found = `${counted(impactLines(impact).length, "change")} to calls`;
  return complete ? `${found}. Proved: no other call is routed differently.` : `${found}. There may be others.`;
}
