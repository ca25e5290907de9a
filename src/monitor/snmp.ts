/** Loads the SNMP agent once a configuration needs it, for requests or for version 3 traps. */
import type { SnmpUser } from "../../schemas/gateway-snmp.js";
import type { Plan } from "../runtime/plan.js";
import type { Condition } from "../runtime/runtime.js";
import { messageOf } from "../util/failure.js";
import type { JsonObject } from "../util/json.js";
import type { Notice } from "./senders.js";
import type { SnmpAgent, SnmpParts } from "./snmp-agent.js";

export class Snmp {
  private agent: SnmpAgent | undefined;
  private booting: Promise<SnmpAgent> | undefined;
  private isUsed = false;
  private problem: string | undefined;

  constructor(private readonly parts: SnmpParts) {}

  status(): JsonObject | undefined {
    return this.isUsed ? { ...this.agent?.status(), problem: this.problem } : undefined;
  }

  /** Brings the agent in line with the plan, and resolves to what is wrong. */
  async follow({ routing, naps }: Plan): Promise<Condition[]> {
    const { snmp_agent: settings, alarms } = routing.settings;
    this.isUsed = settings.enabled || alarms.snmp_v3_servers.length > 0;
    if (!this.isUsed) {
      this.close();
      return [];
    }
    const names = naps.map(({ name }) => name);
    const conditions = await this.boot()
      .then((agent) => agent.follow(settings, names))
      .catch((error: unknown): Condition[] => [
        { type: "snmp_failing", severity: "major", subject: "agent", message: messageOf(error) },
      ]);
    this.problem = conditions.at(-1)?.message;
    return conditions;
  }

  readonly trap = async (notice: Notice, user: SnmpUser): Promise<Buffer> => (await this.boot()).trap(notice, user);

  close(): void {
    this.agent?.close();
  }

  private boot(): Promise<SnmpAgent> {
    this.booting ??= import("./snmp-agent.js")
      .then(async ({ SnmpAgent }) => (this.agent = await SnmpAgent.boot(this.parts)))
      .catch((error: unknown) => {
        this.booting = undefined;
        throw error;
      });
    return this.booting;
  }
}
