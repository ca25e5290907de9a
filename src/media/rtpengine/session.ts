/** One call in rtpengine. Each pair of parties is a call of its own there, so failover and transfer disturb no other. */
import { isDeepStrictEqual } from "node:util";
import { Serial } from "../../util/async.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { obtain } from "../../util/maps.js";
import { withAllowedFax, withOwnPacketTime } from "../coders.js";
import {
  agreedAudio,
  codecOf,
  eventFormats,
  isSecure,
  readStreams,
  writeStreams,
  type Stream,
} from "../description.js";
import { convertsKeys, type Key } from "../digits.js";
import { MediaError, type Measurements, type MediaSession, type Party } from "../engine.js";
import type { NgClient } from "./client.js";
import { Interfaces } from "./interfaces.js";
import { admit, flagsFor, instructionsFor, sdpFor, type Description, type Instructions } from "./negotiation.js";
import { withAllowedKeys, WITHOUT_NULL_SUITES } from "./srtp.js";
import { measurementsOf } from "./statistics.js";

interface PartySdp {
  readonly party: Party;
  readonly sdp: string;
  /** What it was last sent. */
  readonly ourSdp?: string;
}

interface Pair {
  readonly parties: readonly [number, number];
  offer?: Description;
  /** What rtpengine was told with that offer. */
  instructions?: Instructions;
  hasPacketTimes?: boolean;
  agreed?: { readonly offer: Description; readonly answer: Description };
  /** By party: the streams that rtpengine last wrote for it, and those of the agreed exchange. */
  readonly written: Map<number, readonly Stream[]>;
  writtenAsAgreed?: ReadonlyMap<number, readonly Stream[]>;
  /** Packets from either party, as of the last keep-alive. */
  signsOfLife?: number;
}

function errorOf(reply: JsonObject): MediaError {
  const reason = textOf(reply["error-reason"]) || textOf(reply.message) || textOf(reply.result);
  const isFull = reply.result === "load limit" || /port|limit|rewriting SDP/i.test(reason);
  const message = `rtpengine says: ${reason}`;
  if (isFull) return new MediaError("no_port", message);
  return new MediaError(/SDP|codec/i.test(reason) ? "incompatible" : "unreachable", message);
}

function measurementsIn(reply: JsonObject, { agreed }: Pair, id: number): Measurements {
  return measurementsOf(reply, String(id), agreed && agreedAudio(agreed.offer.streams, agreed.answer.streams));
}

export class RtpengineSession implements MediaSession {
  /** By their call-id in rtpengine. */
  private readonly pairs = new Map<string, Pair>();
  /** The last that was measured of each party, in a pair that is gone. */
  private readonly measured = new Map<number, Measurements>();
  /** The audio that each party last described. */
  private readonly audio = new Map<number, Stream>();
  /** Keeps a keep-alive from coming between the commands of an offer or an answer. */
  private readonly serial = new Serial();

  constructor(
    private readonly client: NgClient,
    private readonly callId: string,
    private readonly onLost: () => void,
    private readonly onClose: () => void,
    private readonly interfaces = new Interfaces(client),
  ) {}

  /** Takes up a call that rtpengine has carried on through our restart. */
  resume(one: PartySdp, other: PartySdp): void {
    const read = ({ party, sdp }: PartySdp) => ({
      party,
      streams: readStreams(sdp).map((stream) => withAllowedKeys(stream, party)),
    });
    // Which of them offered is not known, but only an offer has a choice of keys (RFC 4568 §5.1.2).
    const isOffer = read(other).streams.some(({ keys }) => keys.length > 1);
    const pair = this.pairOf(one.party, other.party);
    for (const { party, ourSdp = "" } of [one, other]) pair.written.set(party.id, readStreams(ourSdp));
    pair.offer = read(isOffer ? other : one);
    this.agree(pair, pair.offer, read(isOffer ? one : other));
  }

  offer(from: Party, to: Party, sdp: string): Promise<string> {
    return this.serial.run(async () => {
      const offer = { party: from, streams: withAllowedFax(admit(from, sdp).streams, from, to) };
      try {
        this.pairOf(from, to).offer = offer;
        return await this.sendOffer(from, to, instructionsFor(offer, to, false));
      } catch (error) {
        if (error instanceof MediaError && error.kind !== "unreachable") await this.restore(from, to);
        throw error;
      }
    });
  }

  answer(from: Party, to: Party, sdp: string): Promise<string> {
    return this.serial.run(async () => {
      const pair = this.pairOf(from, to);
      const answer = admit(from, sdp);
      const offer = pair.offer?.party.id === to.id ? pair.offer : undefined;
      const instructions = offer && instructionsFor(offer, from, pair.hasPacketTimes === true, answer);
      if (instructions && !isDeepStrictEqual(instructions, pair.instructions))
        await this.sendOffer(to, from, instructions);
      const passed = await this.send("answer", answer, to);
      if (offer) this.agree(pair, offer, answer);
      return passed;
    });
  }

  withdraw(from: Party, to: Party): Promise<void> {
    return this.serial.run(() => this.restore(from, to));
  }

  /** rtpengine cannot tell a key from its copy, so INFO is relayed from a party that also has RFC 4733. */
  async press(from: Party, { digit, milliseconds }: Key): Promise<boolean> {
    const [callId, { agreed } = {}] = this.pairsOf(from.id).findLast(([, pair]) => pair.agreed) ?? [];
    const audio = this.audio.get(from.id);
    if (!agreed || !convertsKeys(agreed.offer.party, agreed.answer.party)) return false;
    if (!audio || eventFormats(audio).length > 0) return false;
    const key = { code: digit, duration: milliseconds };
    const reply = await this.client.request({
      command: "play DTMF",
      "call-id": callId,
      "from-tag": String(from.id),
      ...key,
    });
    return reply.result === "ok";
  }

  async measure({ id }: Party): Promise<Measurements | undefined> {
    const [callId, pair] = this.pairsOf(id).findLast(([, { agreed }]) => agreed) ?? [];
    if (callId === undefined || !pair) return undefined;
    const reply = await this.client.request({ command: "query", "call-id": callId });
    if (reply.result === "ok") return measurementsIn(reply, pair, id);
    if (/^Unknown call/i.test(textOf(reply["error-reason"])) && this.pairs.has(callId)) this.onLost();
    return undefined;
  }

  /**
   * rtpengine deletes a call that has had neither packets nor commands for a while, though it may only be ringing.
   * When a silent call ends is for the gateway to say, so its answer is repeated.
   */
  async keepAlive(): Promise<void> {
    // An engine that is down has its alarm, and a call that it has lost is found by `measure`.
    for (const [callId, pair] of [...this.pairs]) await this.refresh(callId, pair).catch(() => undefined);
  }

  release({ id }: Party): Promise<Measurements | undefined> {
    return this.serial.run(async () => {
      for (const [callId] of this.pairsOf(id)) await this.delete(callId);
      const measured = this.measured.get(id);
      this.measured.delete(id);
      this.audio.delete(id);
      return measured;
    });
  }

  async close(): Promise<void> {
    await this.serial.run(() => Promise.all([...this.pairs.keys()].map((callId) => this.delete(callId))));
    this.onClose();
  }

  private idOf(one: Party, other: Party): string {
    return `${this.callId}-${Math.min(one.id, other.id)}-${Math.max(one.id, other.id)}`;
  }

  private pairOf(one: Party, other: Party): Pair {
    return obtain(this.pairs, this.idOf(one, other), (): Pair => ({ parties: [one.id, other.id], written: new Map() }));
  }

  private pairsOf(id: number): [string, Pair][] {
    return [...this.pairs].filter(([, { parties }]) => parties.includes(id));
  }

  private agree(pair: Pair, offer: Description, answer: Description): void {
    pair.agreed = { offer, answer };
    pair.writtenAsAgreed = new Map(pair.written);
    const index = agreedAudio(offer.streams, answer.streams);
    for (const { party, streams } of [offer, answer]) {
      const audio = streams[index];
      if (audio) this.audio.set(party.id, audio);
    }
  }

  /** rtpengine acts on an offer at once and cannot undo it, so the last agreed exchange is played again. */
  private async restore(one: Party, other: Party): Promise<void> {
    const id = this.idOf(one, other);
    const pair = this.pairs.get(id);
    if (!pair?.agreed) return this.delete(id);
    const { offer, answer } = pair.agreed;
    pair.offer = offer;
    await this.restoreKeys(pair, offer.party.id === one.id ? offer : answer, other);
    await this.sendOffer(
      offer.party,
      answer.party,
      instructionsFor(offer, answer.party, pair.hasPacketTimes === true, answer),
    );
    await this.send("answer", answer, offer.party);
  }

  /**
   * An offer without SRTP, such as T.38, makes rtpengine forget the keys that it gave `to`, and it would make new ones
   * that `to` never hears of. It takes over keys that are offered to it, so it is offered its old ones.
   */
  private async restoreKeys(pair: Pair, { party, streams }: Description, to: Party): Promise<void> {
    const known = pair.writtenAsAgreed?.get(to.id) ?? [];
    const present = pair.written.get(to.id) ?? [];
    if (!known.some(({ keys }, index) => keys.length > 0 && !present[index]?.keys.length)) return;
    const keyed = streams.map((stream, index) => {
      const { protocol, keys } = known[index] ?? stream;
      return { ...stream, protocol, keys };
    });
    await this.sendOffer(party, to, instructionsFor({ party, streams: keyed }, to, false));
  }

  private async refresh(callId: string, pair: Pair): Promise<void> {
    if (!pair.agreed) return;
    const reply = await this.client.request({ command: "query", "call-id": callId });
    const before = pair.signsOfLife ?? 0;
    pair.signsOfLife = pair.parties.reduce((sum, id) => sum + (measurementsIn(reply, pair, id).signsOfLife ?? 0), 0);
    if (reply.result !== "ok" || pair.signsOfLife !== before) return;
    await this.serial.run(async () => {
      const { agreed } = pair;
      // While another offer is under way, this would count as its answer.
      if (agreed && agreed.offer === pair.offer && this.pairs.has(callId))
        await this.send("answer", agreed.answer, agreed.offer.party);
    });
  }

  private async sendOffer(from: Party, to: Party, instructions: Instructions): Promise<string> {
    const present = this.audio.get(to.id);
    const isSecret = to.srtp === "required" || (present !== undefined && isSecure(present));
    // Once the two may differ in codec, a new offer has to have the one that `to` is using.
    const kept = present && from.transcodes.length > 0 ? codecOf(present)?.name : undefined;
    const { streams, flags, added, consumed, packetTimes } = instructions;
    // rtpengine knows a few codecs by names in lower case.
    const transcode = [...new Set([...to.transcodes, ...(kept ? [kept] : []), ...added])].map((name) =>
      name.replace(/^(OPUS|SPEEX)$/, (all) => all.toLowerCase()),
    );
    const pair = this.pairOf(from, to);
    pair.instructions = instructions;
    pair.hasPacketTimes ||= packetTimes !== undefined;
    return this.send("offer", { party: from, streams }, to, flags, {
      "transport protocol": isSecret ? "RTP/SAVP" : "RTP/AVP",
      "address family": to.address.includes(":") ? "IP6" : "IP4",
      direction: await this.interfaces.direction(from, to),
      "rtcp-mux": ["demux"],
      SDES: WITHOUT_NULL_SUITES,
      codec: { transcode, consume: consumed },
      ptime: packetTimes?.answerer,
      "ptime-reverse": packetTimes?.offerer,
    });
  }

  private async send(
    command: "offer" | "answer",
    description: Description,
    to: Party,
    flags: readonly string[] = [],
    more: JsonObject = {},
  ): Promise<string> {
    const { party } = description;
    const [offerer, answerer] = command === "offer" ? [party, to] : [to, party];
    const id = this.idOf(party, to);
    const reply = await this.client.request({
      command,
      sdp: sdpFor(description),
      "call-id": id,
      "from-tag": String(offerer.id),
      "to-tag": command === "answer" || this.pairs.get(id)?.agreed ? String(answerer.id) : undefined,
      ICE: "remove",
      DTLS: "off",
      flags: [...flagsFor(description, to), ...flags],
      ...more,
    });
    if (reply.result !== "ok") throw errorOf(reply);
    const written = readStreams(textOf(reply.sdp)).map((stream) => withOwnPacketTime(withAllowedKeys(stream, to), to));
    this.pairs.get(id)?.written.set(to.id, written);
    return writeStreams(written, to.id);
  }

  /** If the engine cannot be reached, its own timeout frees the ports. */
  private async delete(callId: string): Promise<void> {
    const pair = this.pairs.get(callId);
    if (!pair) return;
    this.pairs.delete(callId);
    const ask = (command: JsonObject) => this.client.request({ ...command, "call-id": callId }).catch(() => undefined);
    const reply = pair.agreed && (await ask({ command: "query" }));
    if (reply?.result === "ok") for (const id of pair.parties) this.measured.set(id, measurementsIn(reply, pair, id));
    await ask({ command: "delete", "delete-delay": 0 });
  }
}
