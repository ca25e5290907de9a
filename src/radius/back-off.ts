/** Congestive back-off with jitter (RFC 5080 §2.2.1). */

/** The RFC's MRT. */
const LONGEST_MILLISECONDS = 16_000;

/** The wait that follows `failures` earlier ones. It doubles each time, and varies by a tenth either way. */
export function backOff(first: number, failures: number, longest = LONGEST_MILLISECONDS): number {
  const wait = Math.min(first * 2 ** failures, Math.max(first, longest));
  return Math.round(wait * (0.9 + 0.2 * Math.random()));
}
