/** One call in rtpengine. Each pair of parties is a call of its own there, so failover and transfer disturb no other. */
import { textOf, type JsonObject } from "../../util/json.js";
import { obtain } from "../../util/maps.js";
import { codecOf, declined, isAudio, isSecure, readStreams, writeStreams, type Stream } from "../description.js";
import { mayName, MediaError, type Measurements, type MediaSession, type Party } from "../engine.js";
import type { NgClient } from "./client.js";
import { measurementsOf } from "./statistics.js";

/** A party's own SDP, which may hold SRTP keys. */
interface PartySdp {
  readonly party: Party;
  readonly sdp: string;
}

interface Pair {
  readonly parties: readonly [number, number];
  offer?: PartySdp;
  agreed?: { readonly offer: PartySdp; readonly answer: PartySdp };
}

const isRtp = ({ protocol }: Stream) => protocol.includes("RTP/");
const suits = ({ srtp }: Party, stream: Stream) =>
  !isRtp(stream) || (isSecure(stream) ? srtp !== "off" && stream.keys.length > 0 : srtp !== "required");

function errorOf(reply: JsonObject): MediaError {
  const reason = textOf(reply["error-reason"]) || textOf(reply.message) || textOf(reply.result);
  const isFull = reply.result === "load limit" || /port|limit|rewriting SDP/i.test(reason);
  const message = `rtpengine says: ${reason}`;
  if (isFull) return new MediaError("no_port", message);
  return new MediaError(/SDP|codec/i.test(reason) ? "incompatible" : "unreachable", message);
}

export class RtpengineSession implements MediaSession {
  /** By their call-id in rtpengine. */
  private readonly pairs = new Map<string, Pair>();
  /** The last that was measured of each party, in a pair that is gone. */
  private readonly measured = new Map<number, Measurements>();
  /** The audio that each party last described. */
  private readonly audio = new Map<number, Stream>();

  constructor(
    private readonly client: NgClient,
    private readonly callId: string,
    private readonly onLost: () => void,
    private readonly onClose: () => void,
  ) {}

  /** Takes up a call that rtpengine has carried on through our restart. */
  resume(offer: PartySdp, answer: PartySdp): void {
    this.agree(this.pairOf(offer.party, answer.party), offer, answer);
  }

  async offer(from: Party, to: Party, sdp: string): Promise<string> {
    const offer = { party: from, sdp: this.admitted(from, sdp) };
    try {
      this.pairOf(from, to).offer = offer;
      return await this.sendOffer(offer, to);
    } catch (error) {
      if (error instanceof MediaError && error.kind !== "unreachable") await this.withdraw(from, to);
      throw error;
    }
  }

  async answer(from: Party, to: Party, sdp: string): Promise<string> {
    const pair = this.pairOf(from, to);
    const answer = { party: from, sdp: this.admitted(from, sdp) };
    const passed = await this.send("answer", answer, to, {});
    if (pair.offer?.party.id === to.id) this.agree(pair, pair.offer, answer);
    return passed;
  }

  /** rtpengine acts on an offer at once and cannot undo it, so the last agreed exchange is played again. */
  async withdraw(from: Party, to: Party): Promise<void> {
    const id = this.idOf(from, to);
    const pair = this.pairs.get(id);
    if (!pair?.agreed) return this.delete(id);
    const { offer, answer } = pair.agreed;
    pair.offer = offer;
    await this.sendOffer(offer, answer.party);
    await this.send("answer", answer, offer.party, {});
  }

  async measure({ id }: Party): Promise<Measurements | undefined> {
    const [callId] = this.pairsOf(id).findLast(([, pair]) => pair.agreed) ?? [];
    if (callId === undefined) return undefined;
    const reply = await this.client.request({ command: "query", "call-id": callId });
    if (reply.result === "ok") return measurementsOf(reply, String(id));
    if (/^Unknown call/i.test(textOf(reply["error-reason"])) && this.pairs.has(callId)) this.onLost();
    return undefined;
  }

  async release({ id }: Party): Promise<Measurements | undefined> {
    for (const [callId] of this.pairsOf(id)) await this.delete(callId);
    const measured = this.measured.get(id);
    this.measured.delete(id);
    this.audio.delete(id);
    return measured;
  }

  async close(): Promise<void> {
    await Promise.all([...this.pairs.keys()].map((callId) => this.delete(callId)));
    this.onClose();
  }

  private idOf(one: Party, other: Party): string {
    return `${this.callId}-${Math.min(one.id, other.id)}-${Math.max(one.id, other.id)}`;
  }

  private pairOf(one: Party, other: Party): Pair {
    return obtain(this.pairs, this.idOf(one, other), (): Pair => ({ parties: [one.id, other.id] }));
  }

  private pairsOf(id: number): [string, Pair][] {
    return [...this.pairs].filter(([, { parties }]) => parties.includes(id));
  }

  private agree(pair: Pair, offer: PartySdp, answer: PartySdp): void {
    pair.agreed = { offer, answer };
    for (const { party, sdp } of [offer, answer]) {
      const audio = readStreams(sdp).find(isAudio);
      if (audio) this.audio.set(party.id, audio);
    }
  }

  /** The SDP with the streams that the party's `srtp` forbids turned down. */
  private admitted(party: Party, sdp: string): string {
    const streams = readStreams(sdp);
    if (!streams.every(({ address, rtcp }) => mayName(party, address) && mayName(party, rtcp?.address ?? "")))
      throw new MediaError("incompatible", "audio cannot be sent to a loopback address");
    const forbidden = streams.filter((stream) => stream.port !== 0 && !suits(party, stream));
    if (forbidden.length === 0) return sdp;
    if (streams.every((stream) => !isAudio(stream) || forbidden.includes(stream)))
      throw new MediaError("incompatible", `its profile has srtp ${party.srtp}, and SRTP needs keys in a=crypto`);
    return writeStreams(
      streams.map((stream) => (forbidden.includes(stream) ? declined(stream) : stream)),
      party.id,
    );
  }

  private sendOffer(offer: PartySdp, to: Party): Promise<string> {
    const present = this.audio.get(to.id);
    const isSecret = to.srtp === "required" || (present !== undefined && isSecure(present));
    // Once the two may differ in codec, a new offer has to have the one that `to` is using.
    const kept = present && offer.party.transcodes.length > 0 ? codecOf(present)?.name : undefined;
    const codecs = [...new Set([...to.transcodes, ...(kept ? [kept] : [])])];
    return this.send("offer", offer, to, {
      "transport protocol": isSecret ? "RTP/SAVP" : "RTP/AVP",
      "address family": to.address.includes(":") ? "IP6" : "IP4",
      "rtcp-mux": ["demux"],
      // rtpengine knows a few codecs by names in lower case.
      codec:
        codecs.length > 0
          ? { transcode: codecs.map((name) => name.replace(/^(OPUS|SPEEX)$/, (all) => all.toLowerCase())) }
          : undefined,
    });
  }

  private async send(
    command: "offer" | "answer",
    { party, sdp }: PartySdp,
    to: Party,
    more: JsonObject,
  ): Promise<string> {
    const [offerer, answerer] = command === "offer" ? [party, to] : [to, party];
    const id = this.idOf(party, to);
    const reply = await this.client.request({
      command,
      sdp,
      "call-id": id,
      "from-tag": String(offerer.id),
      "to-tag": command === "answer" || this.pairs.get(id)?.agreed ? String(answerer.id) : undefined,
      ICE: "remove",
      DTLS: "off",
      // With RTCP of its own, it passes on no party's CNAME.
      flags: ["strict-source", "generate-RTCP", ...(party.latches ? [] : ["asymmetric"])],
      ...more,
    });
    if (reply.result !== "ok") throw errorOf(reply);
    const streams = readStreams(textOf(reply.sdp));
    return writeStreams(
      streams.map((stream) => (isSecure(stream) ? stream : { ...stream, keys: [] })),
      to.id,
    );
  }

  /** If the engine cannot be reached, its own timeout frees the ports. */
  private async delete(callId: string): Promise<void> {
    const pair = this.pairs.get(callId);
    if (!this.pairs.delete(callId)) return;
    const ask = (command: JsonObject) => this.client.request({ ...command, "call-id": callId }).catch(() => undefined);
    const reply = pair?.agreed && (await ask({ command: "query" }));
    if (reply?.result === "ok")
      for (const id of pair?.parties ?? []) this.measured.set(id, measurementsOf(reply, String(id)));
    await ask({ command: "delete", "delete-delay": 0 });
  }
}
