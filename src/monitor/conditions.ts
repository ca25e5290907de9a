/** What can be wrong outside the runtime. */
import { X509Certificate } from "node:crypto";
import { statfs } from "node:fs/promises";
import type { Gateway } from "../../schemas/gateway.js";
import { describeRevert, type Revert } from "../deploy/reverts.js";
import type { Condition } from "../runtime/runtime.js";
import { childOf, type Element } from "../tree/element.js";
import type { Eventually } from "../util/async.js";
import { milliseconds } from "../util/duration.js";
import { complaintOf } from "../util/failure.js";
import { textOf } from "../util/json.js";
import { memoize } from "../util/maps.js";

export type AlarmSettings = Gateway["alarms"];

/** Asked every second for what is wrong now. */
export type ConditionSource = () => Eventually<readonly Condition[]>;

/** When the first certificate of a chain expires. Validation reports one that cannot be read. */
export function expiryOf(pem: string): number {
  const chain = pem.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
  const readable = chain.filter((one) => !complaintOf(() => new X509Certificate(one)));
  return Math.min(...readable.map((one) => Date.parse(new X509Certificate(one).validTo)));
}

/** By the name of each certificate in a configuration. */
export const expiriesOf = memoize((configuration: Element): [string, number][] =>
  Array.from(childOf(configuration, "certificates"), ([name, { values }]) => [
    name,
    expiryOf(textOf(values.certificate)),
  ]),
);

export function certificateConditions(
  expiries: readonly (readonly [string, number])[],
  settings: AlarmSettings,
  now: number,
): Condition[] {
  return expiries
    .filter(([, expiry]) => expiry - now < milliseconds(settings.certificate_notice))
    .map(([subject, expiry]) => ({
      type: "certificate_expiring",
      severity: expiry <= now ? "critical" : "minor",
      subject,
      message: `It ${expiry <= now ? "expired" : "expires"} at ${new Date(expiry).toISOString()}`,
    }));
}

export function revertConditions(revert: Revert | undefined): Condition[] {
  if (!revert) return [];
  const subject = `revisions/${revert.revision}`;
  return [{ type: "activation_reverted", severity: "major", subject, message: describeRevert(revert) }];
}

/** An alarm holds until there is this much more room, so that a disk at the limit does not flap. */
const HYSTERESIS = 1.1;

export class DiskWatch {
  /** In bytes, as last seen. */
  free: number | undefined;
  private severity: Condition["severity"] | undefined;

  constructor(private readonly directory: string) {}

  async check({ minimum_free_disk: mebibytes }: AlarmSettings): Promise<Condition[]> {
    const { bavail, bsize } = await statfs(this.directory);
    this.free = bavail * bsize;
    const free = this.free / 2 ** 20;
    const isBelow = (limit: number, wasBelow: boolean) => free < limit * (wasBelow ? HYSTERESIS : 1);
    if (isBelow(mebibytes / 10, this.severity === "critical")) this.severity = "critical";
    else this.severity = isBelow(mebibytes, this.severity !== undefined) ? "major" : undefined;
    const message = `The data directory has ${Math.floor(free)} MiB free`;
    return this.severity ? [{ type: "disk", severity: this.severity, subject: "data", message }] : [];
  }
}
