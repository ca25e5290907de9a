/** Carries out commands on the legs of ordinary calls. The first action on one has an application watch it. */
import { collectSchema, watchSchema } from "../../../schemas/live-calls.js";
import type { Collect, Watch } from "../../live/types.js";
import type { Eventually } from "../../util/async.js";
import { Failure } from "../../util/failure.js";
import type { JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import type { Leg } from "../model.js";
import { causeIn, checkIdentifier, readInput } from "./input.js";
import type { ControlledLeg } from "./leg.js";
import { idOf, ordinaryView } from "./leg-view.js";
import type { Registry } from "./registry.js";
import { audioToWatch, checkG711, WatchedLeg } from "./watched-leg.js";

/** The further keys of the reply, if there are any. */
export type Outcome = Eventually<JsonObject | void>;

const STARTS = ["POST watch", "POST play", "POST record", "POST collect", "POST send_digits"];
const STOPS = ["DELETE watch", "DELETE play", "DELETE record", "DELETE collect"];

export const notJoinable = (id: string): Failure =>
  new Failure(409, `The leg ${quote(id)} is part of an ordinary call, so no application can answer, join or part it`);

function needsG711(action: string, input: JsonObject): boolean {
  if (action === "POST collect") return readInput<Collect>(collectSchema, input).prompts !== "";
  return action === "POST play" || action === "POST record";
}

export class OrdinaryCommands {
  /** `act` carries out an action that any controlled leg takes. */
  constructor(
    private readonly registry: Registry,
    private readonly act: (leg: ControlledLeg, action: string, input: JsonObject) => Outcome,
  ) {}

  /** `sender` is the application that watches a leg, unless another is named or does already. */
  run(sip: Leg, action: string, input: JsonObject, sender: string): Outcome {
    const known = this.registry.legs.get(idOf(sip));
    const watched = known instanceof WatchedLeg ? known : undefined;
    if (action === "GET") return watched?.view() ?? ordinaryView(sip);
    if (action === "POST hang_up") return sip.terminate(causeIn(input));
    if (action === "DELETE watch") return watched?.unwatch();
    if (STOPS.includes(action)) return watched && this.perform(watched, action, input);
    if (!STARTS.includes(action)) throw notJoinable(idOf(sip));

    const audio = watched?.relayed ?? audioToWatch(this.registry, sip);
    if (needsG711(action, input)) checkG711(idOf(sip), audio);
    const named = action === "POST watch" ? readInput<Watch>(watchSchema, input).application : undefined;
    if (watched && named !== undefined && named !== watched.application)
      throw new Failure(409, `The ${watched.title} is watched by the application ${quote(watched.application)}`);
    if (watched) return this.perform(watched, action, input);
    const application = checkIdentifier("application", named ?? sender);
    return this.begin(new WatchedLeg(this.registry, sip, audio, application), action, input);
  }

  /** An action that is refused leaves no watch behind. */
  private async begin(leg: WatchedLeg, action: string, input: JsonObject): Promise<JsonObject | void> {
    leg.started();
    try {
      const [outcome] = await Promise.all([this.perform(leg, action, input), leg.isListening]);
      return outcome;
    } catch (error) {
      await leg.unwatch();
      throw error;
    }
  }

  private perform(leg: WatchedLeg, action: string, input: JsonObject): Outcome {
    leg.lastUsedAt = this.registry.core.clock.monotonic();
    if (action === "POST send_digits") return leg.isListening.then(() => this.act(leg, action, input));
    return action === "POST watch" ? undefined : this.act(leg, action, input);
  }
}
