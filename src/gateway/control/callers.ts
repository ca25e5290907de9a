/** Hands callers to the applications that their routes name, and takes back those that an application ignores. */
import { cause, type Cause } from "../../routing/causes.js";
import type { Attempt } from "../../routing/types.js";
import type { Condition } from "../../runtime/runtime.js";
import type { Eventually } from "../../util/async.js";
import { complaintOf } from "../../util/failure.js";
import { BoundedMap } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import type { Call, IncomingLeg } from "../model.js";
import { QUIET_MILLISECONDS } from "../service.js";
import { CallerFlow } from "./flows.js";
import { checkIdentifier } from "./input.js";
import { ABANDONED } from "./orphans.js";
import type { Registry } from "./registry.js";

const MOST_ALARMS = 64;

export class Callers {
  /** When each application last missed a call for lack of a reader. */
  private readonly missed = new BoundedMap<string, number>(MOST_ALARMS);

  constructor(private readonly registry: Registry) {}

  /** A reader may be between two requests, so it has as long as any other attempt. */
  isListening({ configuration }: Call, application: string): boolean {
    const unread = this.registry.unreadMilliseconds(application);
    return unread < Math.min(configuration.retryTimeout, this.registry.orphanTimeout);
  }

  take(caller: IncomingLeg, attempt: Attempt, giveBack: (() => Eventually<void>) | undefined): Cause | undefined {
    const { call } = caller;
    const { application = "" } = attempt;
    const { engine } = call.configuration.settings.media;
    if (engine !== "embedded") {
      call.log("warn", `The call is not handed over: the engine ${engine} cannot do application`);
      return cause("service_not_implemented");
    }
    // With no other route, it is better to wait for a reader.
    const isAbsent = giveBack ? !this.isListening(call, application) : this.registry.isAbsent(application);
    const complaint = complaintOf(() => this.checkReader(application, isAbsent));
    if (complaint !== undefined) {
      call.log("warn", `The call is not handed over. ${complaint}`);
      return ABANDONED;
    }
    const earlier = call.flow;
    const flow = new CallerFlow(this.registry, caller, attempt);
    call.flow = flow;
    if (!giveBack) return undefined;
    call.after(call.configuration.retryTimeout, async () => {
      if (!(await flow.withdraw())) return;
      call.log("warn", `The application ${quote(application)} did not act on the call, so the next route is tried`);
      call.flow = earlier;
      await giveBack();
    });
    return undefined;
  }

  *conditions(): Generator<Condition> {
    const { registry } = this;
    const now = registry.core.clock.monotonic();
    for (const [subject, at] of this.missed) {
      const isStillUnread = registry.unreadMilliseconds(subject) > now - at;
      if (now - at >= QUIET_MILLISECONDS || !isStillUnread) continue;
      const message = "Its calls take other routes or are refused, since nobody reads its events";
      yield { type: "application_absent", severity: "major", subject, message };
    }
  }

  private checkReader(application: string, isAbsent: boolean): void {
    checkIdentifier("application", application);
    if (isAbsent) {
      this.missed.set(application, this.registry.core.clock.monotonic());
      throw new Error(`Nobody reads the events of the application ${quote(application)}`);
    }
    this.registry.logOf(application);
  }
}
