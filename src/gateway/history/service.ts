/** Puts each call that ends into the spools, from which another process takes it to the history and to the push. */
import type { HistorySettings } from "../../../schemas/gateway-history.js";
import { clip, LINE_VERSION } from "../../history/call-line.js";
import { spoolFolder } from "../../history/segments.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { listOf, textOf } from "../../util/json.js";
import { Roster } from "../../util/roster.js";
import type { Call, CallEvent, Core, Ending, Leg } from "../model.js";
import type { Report, Service } from "../service.js";
import { legLineOf } from "./leg-line.js";
import { SpoolWriter } from "./spool-writer.js";

/** A party that transfers without end must not make a line without end. Answered legs have ten times the room. */
const MOST_FAILED_LEGS = 100;
const MOST_LEGS = 1000;

/** The legs that have ended and the revision are in the call's notes, which outlast a restart. */
interface Followed {
  /** The legs whose end has not been seen. */
  readonly legs: Leg[];
  readonly isRestored: boolean;
  /** Whether it has had a caller or an answer. Until then, a call that we place may have further attempts. */
  isUnderWay: boolean;
}

const keepsCallUp = (leg: Leg) => leg.direction === "incoming" || leg.answeredAt !== 0;

export class HistoryService implements Service {
  readonly behaviours = [{ name: "history", on: (event: CallEvent, call: Call) => this.on(event, call) }];
  /** By the call's id. */
  private readonly followed = new Roster<string, Followed>();
  private readonly spool: SpoolWriter;
  /** A spool of its own, so that an endpoint which is down for long takes nothing from the history. */
  private readonly push: SpoolWriter;
  private settings: HistorySettings | undefined;

  constructor(private readonly core: Pick<Core, "clock" | "context" | "groupCommit" | "journaledFiles" | "touch">) {
    this.spool = new SpoolWriter(spoolFolder(core.context.data, "spool"), core);
    this.push = new SpoolWriter(spoolFolder(core.context.data, "push"), core);
    core.journaledFiles.set("history", this.spool).set("history_push", this.push);
  }

  prepare({ routing }: Plan): PreparedPlan {
    return { commit: () => void (this.settings = routing.settings.history), discard: () => undefined };
  }

  report({ details, conditions }: Report): void {
    const { spool, push } = this;
    details.history = { lost_cnt: spool.lost, push_lost_cnt: push.lost };
    for (const [subject, writer] of Object.entries({ spool, "push spool": push })) {
      writer.recheck(this.spoolBytes);
      const problem = writer.isFull ? "it is full, so new calls are left out" : writer.problem;
      if (problem === undefined) continue;
      const message = `Calls cannot be spooled: ${problem}`;
      conditions.push({ type: "history_failing", severity: "major", subject, message });
    }
  }

  async stop(): Promise<void> {
    this.core.groupCommit.end();
    await Promise.all([this.spool.stop(), this.push.stop()]);
  }

  private get spoolBytes(): number {
    return (this.settings?.spool_megabytes ?? 0) * 2 ** 20;
  }

  private get isOn(): boolean {
    return this.settings !== undefined && (this.settings.enabled || this.settings.push_url !== "");
  }

  private on(event: CallEvent, call: Call): void {
    if (event.type === "started") this.started(call, event.leg);
    else if (event.type === "ended") this.ended(call, event.leg);
    else if (event.type === "finished") this.finish(call, undefined);
    else if (event.type === "restored" && this.isOn)
      this.followed.set(call.id, { legs: [...call.legs], isRestored: true, isUnderWay: true });
  }

  private started(call: Call, leg: Leg): void {
    // The note outlasts `finish`, so that a late leg cannot have its call written again.
    if (this.isOn && call.notes.history_revision === undefined) {
      call.notes.history_revision = call.configuration.plan.revision ?? 0;
      if (!this.followed.get(call.id))
        this.followed.set(call.id, { legs: [...call.legs], isRestored: false, isUnderWay: false });
    }
    const legs = this.followed.get(call.id)?.legs;
    if (legs && !legs.includes(leg)) legs.push(leg);
  }

  private ended(call: Call, leg: Leg): void {
    const followed = this.followed.get(call.id);
    if (!followed) return;
    const at = followed.legs.indexOf(leg);
    if (at >= 0) followed.legs.splice(at, 1);
    const earlier = listOf(call.notes.history_legs);
    if (leg.direction === "incoming" || earlier.length < (leg.answeredAt === 0 ? MOST_FAILED_LEGS : MOST_LEGS))
      call.notes.history_legs = [...earlier, legLineOf(leg, undefined)];
    followed.isUnderWay ||= keepsCallUp(leg);
    // In the very turn in which the journal drops the call, so that a crash leaves it in the one or in the other.
    if (followed.isUnderWay && !followed.legs.some(keepsCallUp)) this.finish(call, leg.ending);
    else this.core.touch(call);
  }

  private finish(call: Call, ending: Ending | undefined): void {
    const { settings } = this;
    const followed = this.followed.get(call.id);
    if (!followed || !settings) return;
    this.followed.delete(call.id);
    const legs = [...listOf(call.notes.history_legs), ...followed.legs.map((leg) => legLineOf(leg, ending))];
    const keyed = clip(textOf(call.bridge.collected_digits));
    const digits = settings.mask_collected_digits ? "*".repeat(keyed.length) : keyed;
    const revision = call.notes.history_revision ?? 0;
    const line = `${JSON.stringify([LINE_VERSION, call.id, revision, followed.isRestored ? 1 : 0, digits, legs])}\n`;
    if (settings.enabled) this.spool.add(line, this.spoolBytes);
    if (settings.push_url !== "") this.push.add(line, this.spoolBytes);
  }
}
