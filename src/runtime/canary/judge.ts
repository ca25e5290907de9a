/** The test of a canary. It is looked at after every call, so its thresholds are far above those of a single look. */
import { counted, quote } from "../../util/words.js";
import { ALL_NAPS, FAILURE_CLASSES, FAILURES, SETUP_BOUNDS, type Series, type Tally } from "./figures.js";

/** Each side needs this many calls for "no worse" to mean anything. */
export const FEWEST_CALLS = 30;

/** Log-likelihood ratios. The seeded simulation in the tests holds them to the promised rate of false reverts. */
const EVIDENCE = 8;
const EVIDENCE_AT_LAST_LOOK = 5;
const EVIDENCE_OF_POOR_BASELINE = 5;
/** ASR, the classes of failure, set-up time and very short calls. */
const MEASURES = 9;

/** A smaller rise in a share of calls is let pass, however sure it is. */
const MARGIN = 0.05;
const FAILURE_MARGIN = 0.02;
/** A change of routes gives an outgoing NAP other calls, whose ASR differs with nothing wrong. */
const OUTGOING_ASR_MARGIN = 0.2;

/** This many calls without one answer need no baseline. */
const DEAD_CALLS = 25;
const DEAD_CALLS_AT_LAST_LOOK = 10;

type Share = readonly [part: number, whole: number];

const rateOf = ([part, whole]: Share) => (whole === 0 ? 0 : part / whole);
const answered = (tally: Tally): Share => [tally.results.answered, tally.calls];
const notAnswered = (tally: Tally): Share => [tally.calls - tally.results.answered, tally.calls];

function logLikelihood([part, whole]: Share, rate: number): number {
  const ofPart = part === 0 ? 0 : part * Math.log(rate);
  return part === whole ? ofPart : ofPart + (whole - part) * Math.log(1 - rate);
}

/** How much likelier the counts are if each side has a rate of its own. It is 0 unless the canary's is higher by `margin`. */
function evidenceOfRise(canary: Share, baseline: Share, margin: number): number {
  if (baseline[1] === 0 || rateOf(canary) - rateOf(baseline) < margin) return 0;
  const both: Share = [canary[0] + baseline[0], canary[1] + baseline[1]];
  const apart = logLikelihood(canary, rateOf(canary)) + logLikelihood(baseline, rateOf(baseline));
  return apart - logLikelihood(both, rateOf(both));
}

function subjectOf({ nap, direction }: Series): string {
  if (nap === ALL_NAPS) return "calls";
  return `calls ${direction === "incoming" ? "from" : "to"} ${quote(nap)}`;
}

function describe(series: Series, what: string, canary: Share, baseline: Share): string {
  const against = baseline[1] === 0 ? "" : `, against ${baseline[0]} of ${baseline[1]} without the change`;
  return `${canary[0]} of ${canary[1]} ${subjectOf(series)} ${what}${against}`;
}

function describeAsr(series: Series): string {
  const { canary, baseline } = series;
  const [commonest] = FAILURES.toSorted((a, b) => canary.results[b] - canary.results[a]);
  const failed = commonest ? canary.results[commonest] : 0;
  const why = commonest && failed > 0 ? `; ${failed} ${FAILURE_CLASSES[commonest]}` : "";
  return describe(series, "were answered", answered(canary), answered(baseline)) + why;
}

function isDead({ canary, baseline }: Series, calls: number): boolean {
  if (canary.results.answered > 0 || canary.calls < calls) return false;
  // Where few calls are answered anyway, only the comparison can tell.
  const share = answered(baseline);
  const poorness = logLikelihood(share, rateOf(share)) - logLikelihood(share, 0.5);
  return rateOf(share) >= 0.5 || poorness < EVIDENCE_OF_POOR_BASELINE;
}

function worseFailures(series: Series, needed: number): string | undefined {
  const { canary, baseline } = series;
  // A change that mends a trunk lets calls get far enough to fail in other ways.
  if (rateOf(answered(canary)) > rateOf(answered(baseline))) return undefined;
  for (const kind of FAILURES) {
    const now: Share = [canary.results[kind], canary.calls];
    const before: Share = [baseline.results[kind], baseline.calls];
    if (evidenceOfRise(now, before, FAILURE_MARGIN) >= needed)
      return describe(series, FAILURE_CLASSES[kind], now, before);
  }
  return undefined;
}

/** Each bound is compared with the baseline's share above half of it, so a small shift across a bound is no rise. */
function worseSetup(series: Series, needed: number): string | undefined {
  const { canary, baseline } = series;
  for (let at = SETUP_BOUNDS.length - 1; at > 0; at--) {
    const now: Share = [canary.slower[at] ?? 0, canary.setups];
    if (evidenceOfRise(now, [baseline.slower[at - 1] ?? 0, baseline.setups], MARGIN) < needed) continue;
    const what = `took over ${counted((SETUP_BOUNDS[at] ?? 0) / 1000, "second")} to ring`;
    return describe(series, what, now, [baseline.slower[at] ?? 0, baseline.setups]);
  }
  return undefined;
}

function worseLength(series: Series, needed: number): string | undefined {
  const now: Share = [series.canary.short, series.canary.results.answered];
  const before: Share = [series.baseline.short, series.baseline.results.answered];
  if (evidenceOfRise(now, before, MARGIN) < needed) return undefined;
  return describe(series, "that were answered were very short", now, before);
}

/** Why the canary is significantly worse in this series, if it is. The more series there are, the more that takes. */
export function findWorse(series: Series, seriesCount: number): string | undefined {
  const needed = EVIDENCE + Math.log(seriesCount * MEASURES);
  const margin = series.direction === "incoming" ? MARGIN : OUTGOING_ASR_MARGIN;
  const ofAsr = evidenceOfRise(notAnswered(series.canary), notAnswered(series.baseline), margin);
  if (ofAsr >= (series.nap === ALL_NAPS ? EVIDENCE : needed) || isDead(series, DEAD_CALLS)) return describeAsr(series);
  return worseFailures(series, needed) ?? worseSetup(series, needed) ?? worseLength(series, needed);
}

/** One more look, at all calls together. It is made only once, so it takes less evidence. */
export function findWorseAtEnd(all: Series): string | undefined {
  const evidence = evidenceOfRise(notAnswered(all.canary), notAnswered(all.baseline), MARGIN);
  return evidence >= EVIDENCE_AT_LAST_LOOK || isDead(all, DEAD_CALLS_AT_LAST_LOOK) ? describeAsr(all) : undefined;
}
