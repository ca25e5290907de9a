/** Raises an alarm for a NAP that keeps refusing the password of our calls. */
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import type { Message } from "../../sip/message.js";
import { equal, type JsonObject } from "../../util/json.js";
import { byName } from "../../util/maps.js";
import type { CallEvent, Leg } from "../model.js";
import { refusesCredentials } from "../naps/credentials.js";
import type { Report, Service } from "../service.js";

/** A carrier also answers 403 to a barred number, so one refusal proves nothing. */
const REFUSALS_IN_A_ROW = 3;

interface Streak {
  readonly count: number;
  readonly problem: string;
  /** Those that were refused. */
  readonly credentials: JsonObject;
}

function problemOf({ nap }: Leg, response: Message): string | undefined {
  if (refusesCredentials(response)) return `It refuses our user or password, with ${response.status}`;
  if (response.status !== 401 && response.status !== 407) return undefined;
  const { user, password } = nap.settings.sip_cfg.authentication_parameters;
  return user === "" || password === ""
    ? "It asks for a user and password, which the NAP lacks"
    : "It asks for a password in a realm, or by an algorithm, that the NAP does not answer";
}

export class RefusedPasswords implements Service {
  readonly behaviours = [{ name: "refused_passwords", on: (event: CallEvent) => this.on(event) }];
  /** By NAP. */
  private readonly streaks = new Map<string, Streak>();

  prepare(plan: Plan): PreparedPlan {
    const commit = () => {
      const naps = byName(plan.naps.filter(({ enabled }) => enabled));
      for (const [name, { credentials }] of this.streaks)
        if (!equal(credentials, naps.get(name)?.sip_cfg.authentication_parameters)) this.streaks.delete(name);
    };
    return { commit, discard: () => undefined };
  }

  report({ conditions, naps }: Report): void {
    for (const [subject, { count, problem }] of this.streaks)
      if (count >= REFUSALS_IN_A_ROW && naps.has(subject))
        conditions.push({ type: "password_refused", severity: "major", subject, message: problem });
  }

  private on(event: CallEvent): void {
    if (!("leg" in event) || event.leg.direction !== "outgoing") return;
    const { leg } = event;
    if (event.type === "answered" || (event.type === "progress" && event.response.status > 100))
      this.streaks.delete(leg.nap.name);
    else if (event.type === "ended" && leg.answeredAt === 0 && leg.ending?.message)
      this.failed(leg, leg.ending.message);
  }

  private failed(leg: Leg, response: Message): void {
    const { name, settings } = leg.nap;
    const problem = problemOf(leg, response);
    if (problem !== undefined) {
      const count = (this.streaks.get(name)?.count ?? 0) + 1;
      this.streaks.set(name, { count, problem, credentials: settings.sip_cfg.authentication_parameters });
    }
    // A fault of the server's own says nothing of the password. A busy or unknown number shows that it was taken.
    else if (response.status < 500 || response.status >= 600) this.streaks.delete(name);
  }
}
