/** Carries out what the API or an extension asks of legs and mixers. */
import { element, integer, text } from "../../../schemas/kit.js";
import * as schemas from "../../../schemas/live-calls.js";
import type * as Live from "../../live/types.js";
import { Failure } from "../../util/failure.js";
import type { JsonObject } from "../../util/json.js";
import { didYouMean, quote } from "../../util/words.js";
import { DialFlow } from "./dial-flow.js";
import { causeIn, checkIdentifier, invalid, readInput } from "./input.js";
import { checkJoin, join, unjoin, unjoinAll } from "./joins.js";
import type { ControlledLeg } from "./leg.js";
import { findOrdinaryLeg, ordinaryLegs, ordinaryView } from "./leg-view.js";
import { Mixer } from "./mixer.js";
import type { AudioNode } from "./node.js";
import { notJoinable, OrdinaryCommands, type Outcome } from "./ordinary-commands.js";
import type { Registry } from "./registry.js";
import { WatchedLeg } from "./watched-leg.js";

const MOST_MIXERS = 1000;
const filterSchema = element({ application: text(""), limit: integer("", schemas.LISTED, 1, schemas.MOST_LISTED) });

function answered(leg: ControlledLeg): ControlledLeg {
  if (leg.state !== "answered") throw new Failure(409, `The ${leg.title} is not answered yet`);
  return leg;
}

export class Commands {
  private readonly ordinary: OrdinaryCommands;

  constructor(
    private readonly registry: Registry,
    private readonly gate: { readonly isClosed: boolean },
  ) {
    this.ordinary = new OrdinaryCommands(registry, (leg, action, input) => this.onLeg(leg, action, input));
  }

  run({ method, kind, id, verb = "", input = {} }: Live.Command, sender: string): Outcome {
    if (id === undefined && method === "GET") return this.list(kind, readInput(filterSchema, input));
    if (id === undefined) return this.create(kind, input);
    const action = `${method} ${verb}`.trim();
    const sip = kind === "legs" ? findOrdinaryLeg(this.registry.core, id) : undefined;
    if (sip) return this.ordinary.run(sip, action, input, sender);
    const node = kind === "legs" ? this.leg(id) : this.mixer(id);
    if (action === "GET") return node.view();
    node.lastUsedAt = this.registry.core.clock.monotonic();
    return node instanceof Mixer ? this.onMixer(node, action, input) : this.onLeg(node, action, input);
  }

  private list(kind: Live.Kind, { application, limit }: Required<Live.LiveFilter>): JsonObject {
    const { core } = this.registry;
    const nodes = [...this.registry[kind].values()].filter(
      (node) => !node.isOver && (application === "" || node.application === application),
    );
    const ordinary = kind === "legs" && application === "" ? [...ordinaryLegs(core)] : [];
    const views = nodes.slice(0, limit).map((node) => node.view());
    const more = ordinary.slice(0, limit - views.length).map(ordinaryView);
    return { [kind]: [...views, ...more], total: nodes.length + ordinary.length };
  }

  private create(kind: Live.Kind, input: JsonObject): JsonObject {
    const { core } = this.registry;
    const { engine } = core.configuration.settings.media;
    if (engine !== "embedded")
      throw new Failure(
        501,
        `The engine ${engine} cannot carry legs and mixers of applications; use the embedded engine`,
      );
    const node =
      kind === "legs"
        ? this.dial(readInput(schemas.dialSchema, input))
        : this.createMixer(readInput(schemas.mixerSchema, input));
    node.lastUsedAt = core.clock.monotonic();
    return { id: node.id, system: core.context.system, session_id: node.sessionId };
  }

  private checkNew(kind: Live.Kind, { id, application }: Live.Dial | Live.NewMixer): void {
    if (id !== "") checkIdentifier("id", id);
    checkIdentifier("application", application);
    const taken = this.registry[kind].get(id);
    if (taken) throw new Failure(409, `There is a ${taken.title} already`);
    this.registry.logOf(application);
  }

  private dial(input: Live.Dial): AudioNode {
    const { configuration, calls, context } = this.registry.core;
    const { naps, settings, plan } = configuration;
    const nap = input.nap || input.incoming_nap;
    if (input.called.trim() === "") throw invalid("called", "is needed");
    if ((input.nap === "") === (input.incoming_nap === ""))
      throw new Failure(422, "A leg needs either nap or incoming_nap");
    if (!naps.has(nap))
      throw new Failure(422, `The active configuration has no NAP ${quote(nap)}${didYouMean(nap, naps.keys())}`);
    if (plan.portRanges.length === 0) throw new Failure(409, "The active configuration has no host_port_ranges");
    if (this.gate.isClosed) throw new Failure(503, `${context.system} is locked or stopping, and dials no leg`);
    if (calls.size >= settings.maximum_calls) throw new Failure(503, `${context.system} has reached maximum_calls`);
    this.checkNew("legs", input);
    return new DialFlow(this.registry, input).controlled;
  }

  private createMixer(input: Live.NewMixer): AudioNode {
    if (this.registry.mixers.size >= MOST_MIXERS) throw new Failure(429, `There are ${MOST_MIXERS} mixers already`);
    this.checkNew("mixers", input);
    return new Mixer(this.registry, input);
  }

  private onLeg(leg: ControlledLeg, action: string, input: JsonObject): Outcome {
    switch (action) {
      case "POST watch":
      case "DELETE watch":
        throw new Failure(409, `The ${leg.title} belongs to an application. Only legs of ordinary calls are watched`);
      case "POST ring":
        return leg.ring();
      case "POST answer":
        return leg.answer();
      case "POST hang_up":
        return leg.hangUp(causeIn(input));
      case "POST play":
        return answered(leg).play(readInput(schemas.playSchema, input));
      case "POST record":
        return { name: answered(leg).record(readInput(schemas.recordSchema, input)) };
      case "POST collect":
        return answered(leg).collect(readInput(schemas.collectSchema, input));
      case "DELETE collect":
        return leg.stopCollecting();
      case "POST send_digits":
        return answered(leg).sendDigits(readInput(schemas.sendDigitsSchema, input));
      default:
        return this.onEither(leg, action, input);
    }
  }

  private onMixer(mixer: Mixer, action: string, input: JsonObject): Outcome {
    switch (action) {
      case "DELETE":
        return mixer.delete();
      case "POST play":
        return mixer.play({ ...readInput<Live.MixerPlay>(schemas.mixerPlaySchema, input), under_conversation: true });
      case "POST record": {
        const { label } = readInput<Live.MixerRecording>(schemas.mixerRecordSchema, input);
        return { name: mixer.record({ label, channels: "both" }) };
      }
      default:
        return this.onEither(mixer, action, input);
    }
  }

  private onEither(node: AudioNode, action: string, input: JsonObject): Outcome {
    switch (action) {
      case "DELETE play":
        return node.stopPlaying();
      case "DELETE record":
        return node.stopRecording();
      case "POST join":
        return this.join(node, readInput(schemas.joinSchema, input));
      case "POST unjoin":
        return this.unjoin(node, readInput(schemas.unjoinSchema, input));
      default:
        throw new Failure(405, `${action} is not possible on the ${node.title}`);
    }
  }

  private join(node: AudioNode, { leg, mixer, ...terms }: Live.Join): void {
    if ((leg === "") === (mixer === "")) throw new Failure(422, "A join needs either leg or mixer");
    // 404 is for what the path names.
    const other = leg === "" ? this.mixer(mixer, 409) : this.leg(leg, 409);
    checkJoin(node, other, terms, this.registry.core.configuration.settings.media.conference_size);
    other.lastUsedAt = node.lastUsedAt;
    join(node, other, terms);
  }

  private unjoin(node: AudioNode, { leg, mixer }: Live.Unjoin): void {
    if (leg === "" && mixer === "") return unjoinAll(node);
    if (leg !== "" && mixer !== "") throw new Failure(422, "Give leg or mixer, not both");
    const other = leg === "" ? this.mixer(mixer, 409) : this.leg(leg, 409);
    if (!node.joins.has(other)) throw new Failure(409, `The ${node.title} is not joined to the ${other.title}`);
    unjoin(node, other);
  }

  private leg(id: string, status = 404): ControlledLeg {
    const { core, legs } = this.registry;
    if (findOrdinaryLeg(core, id)) throw notJoinable(id);
    const leg = legs.get(id);
    if (leg && !leg.isOver && !(leg instanceof WatchedLeg)) return leg;
    throw new Failure(status, `There is no leg ${quote(id)} on ${core.context.system}. It may have ended`);
  }

  private mixer(id: string, status = 404): Mixer {
    const mixer = this.registry.mixers.get(id);
    if (mixer && !mixer.isOver) return mixer;
    throw new Failure(status, `There is no mixer ${quote(id)} on ${this.registry.core.context.system}`);
  }
}
