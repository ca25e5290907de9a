import type { SyslogSettings } from "../../schemas/gateway-syslog.js";

export interface SyslogPlan {
  readonly settings: SyslogSettings;
  /** In PEM, like the rest. */
  readonly authorities: readonly string[];
  readonly certificate: string;
  readonly key: string;
}
