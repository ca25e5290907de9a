import type { Clock } from "../util/clock.js";

/** Less than Prometheus waits for a scrape, and far less than a stuck thread is given before it is restarted. */
const TIMEOUT_MILLISECONDS = 5000;

/** The runtime's answer, or undefined if it takes too long. Monitoring matters most while the runtime is stuck. */
export function unlessStuck<T>(clock: Clock, answer: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = clock.after(TIMEOUT_MILLISECONDS, () => resolve(undefined));
    answer.finally(() => timer.cancel()).then(resolve, reject);
  });
}
