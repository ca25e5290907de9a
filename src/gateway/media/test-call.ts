/** A real call that the gateway places itself. It plays a tone, and reports what it hears. */
import { BLANK_ROUTE } from "../../../schemas/route.js";
import type { Measurements } from "../../media/engine.js";
import { toneWav } from "../../media/wav.js";
import { cause, type Cause } from "../../routing/causes.js";
import type { Attempt, CallParams, Decision } from "../../routing/types.js";
import type { Message } from "../../sip/message.js";
import { sdpOf } from "../../sip/sdp.js";
import { andThen, type Eventually } from "../../util/async.js";
import { Failure } from "../../util/failure.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { SipCall } from "../call.js";
import { Dialer, type DialerOwner } from "../flows/dialer.js";
import type { Failed } from "../flows/failures.js";
import type { Call, CallEvent, Core, Flow, Invitation, Leg, OutgoingLeg } from "../model.js";
import { NORMAL } from "../reasons.js";
import type { AnchorServices } from "./anchor.js";
import { LocalUserAgent } from "./local-user-agent.js";
import { MediaServerSession } from "./media-server.js";

/** About -9 dBm0. */
const TONE_AMPLITUDE = 8000;

function audioOf(media: Measurements = {}): JsonObject {
  return {
    codec: media.codec,
    sent_packets: media.sentPackets,
    received_packets: media.receivedPackets ?? 0,
    lost_packets: media.lostPackets,
    jitter_ms: media.jitterMilliseconds,
    round_trip_ms: media.roundTripMilliseconds,
    mos: media.mosIngress,
    level_dbov: media.level === undefined ? undefined : Math.round(10 * media.level) / 10,
  };
}

class TestCall implements Flow, DialerOwner {
  private readonly mediaServer: MediaServerSession;
  private readonly dialer: Dialer;
  private readonly startedAt: number;
  private party: LocalUserAgent | undefined;
  private failure: Cause | undefined;

  constructor(
    private readonly call: Call,
    shared: AnchorServices,
    readonly parameters: CallParams,
    private readonly input: JsonObject,
    private readonly report: (result: JsonObject) => void,
  ) {
    this.mediaServer = new MediaServerSession(call, shared);
    this.mediaServer.endsWithProcess = true;
    this.dialer = new Dialer(call, this);
    this.startedAt = call.now();
  }

  start(): void {
    const { call, parameters } = this;
    const nap = textOf(this.input.nap);
    const direct: Attempt = { route: { ...BLANK_ROUTE, remapped_nap: nap }, call: { ...parameters, nap }, tier: 0 };
    const routing: Eventually<Pick<Decision, "reason" | "attempts">> =
      nap === "" ? call.core.route(call, parameters, {}) : { reason: "ok", attempts: [direct] };
    void andThen(routing, ({ reason, attempts }) => {
      if (reason !== "ok") return call.emit(() => this.failed({ cause: cause(reason) }));
      call.after(Number(this.input.timeout), () => {
        if (this.dialer.leg?.answeredAt) return;
        this.failure = cause("no_answer_from_user");
        this.dialer.stop(this.failure);
      });
      this.dialer.startCall(attempts);
    });
  }

  async invitation(leg: OutgoingLeg): Promise<Invitation> {
    return { content: { body: await this.mediaServer.invite(leg) }, maxForwards: 70 };
  }

  failed({ cause: why }: Failed): void {
    this.failure = why;
  }

  on(event: CallEvent): Eventually<void> {
    if (event.type === "finished") return this.finish();
    if (event.type === "request") return this.party ? this.party.request(event.exchange) : event.exchange.respond(491);
    if (event.type === "acknowledged") return this.party?.acknowledged(event.ack);
    if (!("leg" in event) || !this.dialer.owns(event.leg)) return;
    const dialling = this.dialer.on(event);
    return event.type === "answered" ? this.talk(event.leg, event.response) : dialling;
  }

  private async talk(leg: Leg, response: Message | undefined): Promise<void> {
    const { mediaServer, call, input } = this;
    this.party = new LocalUserAgent(mediaServer, leg);
    await mediaServer.accepted(leg, (response && sdpOf(response)) || (leg.dialog?.state.remoteSdp ?? ""));
    const hertz = Number(input.tone_hz);
    const duration = Number(input.duration);
    const file = { hash: `tone ${hertz}`, bytes: toneWav(hertz, TONE_AMPLITUDE), milliseconds: 1000 };
    void mediaServer.play(leg, [
      { file, times: Math.ceil(duration / 1000), startMilliseconds: 0, endMilliseconds: 1000 },
    ]);
    call.after(duration, () => leg.terminate(NORMAL));
  }

  private finish(): void {
    this.dialer.stop(NORMAL);
    const { leg } = this.dialer;
    const isAnswered = Boolean(leg?.answeredAt);
    const why = this.failure ?? leg?.ending?.cause ?? cause("signaling_error");
    const since = (time = 0) => (time === 0 ? undefined : time - this.startedAt);
    this.report({
      result: isAnswered ? "answered" : "failed",
      cause: why.name,
      sip_status: isAnswered ? 200 : why.sip,
      call_id: this.call.id,
      nap: leg?.nap.name,
      route: leg?.route || undefined,
      called: leg?.params.called,
      ringing_ms: since(leg?.alertedAt),
      setup_ms: since(leg?.answeredAt),
      audio: isAnswered ? audioOf(leg?.media) : undefined,
    });
  }
}

/** `input` is the body of the request, with its durations in milliseconds. Resolves when the call is over. */
export function placeTestCall(core: Core, shared: AnchorServices, input: JsonObject): Promise<JsonObject> {
  const nap = textOf(input.nap) || textOf(input.incoming_nap);
  if (!core.configuration.naps.has(nap)) throw new Failure(422, `The active configuration has no NAP ${quote(nap)}`);
  const parameters = { nap, called: textOf(input.called), calling: textOf(input.calling) };
  return new Promise((resolve) => {
    const call = new SipCall(core, core.configuration);
    const flow = new TestCall(call, shared, parameters, input, resolve);
    call.flow = flow;
    flow.start();
  });
}
