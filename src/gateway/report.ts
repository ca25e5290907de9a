/** The gateway's status. */
import type { RuntimeStatus } from "../runtime/runtime.js";
import { legsStatus, napStatus } from "../runtime/status.js";
import type { MutableJson } from "../util/json.js";
import type { Core } from "./model.js";
import type { ActiveNap } from "./naps/active-nap.js";
import type { Report, Service } from "./service.js";

export function statusOf(
  core: Pick<Core, "calls" | "clock" | "configuration" | "traffic">,
  reporters: readonly Pick<Service, "report">[],
  canaryNaps: readonly ActiveNap[] = [],
): RuntimeStatus {
  const { configuration, traffic, clock } = core;
  const now = clock.now();
  const naps = [...configuration.naps.values(), ...canaryNaps];
  const napDetails = new Map(
    naps.map((nap): [string, MutableJson] => [
      nap.name,
      napStatus(nap.settings, nap.facts(clock.monotonic()), configuration.settings.maximum_calls, now),
    ]),
  );
  const partial = naps.filter(({ isAvailable, state: { health } }) => isAvailable && health.downCount > 0);
  const details = {
    call_legs: legsStatus(traffic, traffic.all, now),
    naps: { partially_available_nap_cnt: partial.length },
  };
  const report: Report = { details, naps: napDetails, elements: new Map(), conditions: [] };
  for (const { name: subject, isUsable, isAvailable, state } of naps) {
    const message = state.health.addresses.length === 0 ? "Its host name has no address" : "It does not answer polls";
    if (isUsable && !isAvailable) report.conditions.push({ type: "nap_down", severity: "major", subject, message });
    const { problem } = state.registration;
    if (problem !== undefined)
      report.conditions.push({
        type: "registration_failing",
        severity: "major",
        subject,
        message: `Cannot register: ${problem}`,
      });
  }
  for (const reporter of reporters) reporter.report?.(report);
  return {
    ...report,
    activeCalls: core.calls.size,
    naps: new Map(naps.map(({ name, isAvailable }) => [name, { isAvailable, details: napDetails.get(name) ?? {} }])),
  };
}
