/** One call in the embedded engine. An offer only opens ports: audio takes its new course once the answer comes. */
import { isIP } from "node:net";
import { obtain } from "../../util/maps.js";
import type { Rpc } from "../../util/rpc.js";
import { withAllowedFax, withOwnPacketTime } from "../coders.js";
import { declined, isAudio, readStreams, writeStreams, type Stream } from "../description.js";
import { convertsKeys, keyMethodOf, type Key } from "../digits.js";
import { MediaError, type Measurements, type MediaSession, type Party } from "../engine.js";
import { LAWS, type Law } from "../g711.js";
import type { Clip } from "../playlist.js";
import type { GraphCalls, NodeKey } from "./graph-protocol.js";
import {
  answerFor,
  canRelay,
  lawsIn,
  localAnswer,
  offerFor,
  ownStream,
  settingsOf,
  withAnsweredEvents,
  withOfferedEvents,
} from "./negotiation.js";
import { numberingFor, renumbered, reversed } from "./numbering.js";
import type { KeyHandlers } from "./protocol.js";
import { resumeSides } from "./resume.js";
import { saveSide, type SavedSide, type Side, type Watcher } from "./side.js";
import type { MediaThread } from "./thread.js";

const incompatible = (why: string) => new MediaError("incompatible", why);

export class EmbeddedSession implements MediaSession {
  /** Gets the keys that a party presses while it is joined to no other. */
  onDigit: ((digit: string) => void) | undefined;
  /** Gets the keys that a party is to be sent by SIP INFO. */
  onInfoKey: ((partyId: number, key: Key) => void) | undefined;
  /** What `save` returns has changed. */
  onChange: (() => void) | undefined;
  private readonly sides = new Map<number, Side>();

  constructor(
    private readonly thread: MediaThread,
    private readonly onClose: () => void,
  ) {}

  save(): SavedSide[] {
    return [...this.sides].map(([id, side]) => saveSide(id, side));
  }

  /** Takes up what an earlier process saved, at the same ports. If it fails, the session still has to be closed. */
  resume(saved: readonly SavedSide[]): Promise<void> {
    return resumeSides(saved, { thread: this.thread, sides: this.sides, handlersOf: (id) => this.handlersOf(id) });
  }

  async offer(from: Party, to: Party, sdp: string): Promise<string> {
    const given = withAllowedFax(this.read(from, sdp), from, to);
    const offer = given.map((stream, index) => (canRelay(stream, index) ? stream : declined(stream)));
    if (offer.every(({ port }) => port === 0)) throw incompatible("the offer has no stream of plain RTP or T.38");
    // A transfer can lead to a profile of a later plan, which has another engine.
    if (from.srtp === "required" || to.srtp === "required") throw incompatible("the embedded engine has no SRTP");
    const audio = offer.find(isAudio);
    // Another codec would be a way out of the recording. Fax has no audio, and may pass.
    if (audio && lawsIn(audio).length === 0 && [from, to].some(({ id }) => this.sides.get(id)?.recorded))
      throw incompatible("the call is being recorded, and the offer has no G.711");
    // Now is the time to refuse an address, before the other party has accepted.
    for (const stream of offer) if (stream.port !== 0) settingsOf(from, stream, stream);
    const side = this.sideOf(to);
    const present = this.lawOf(to);
    side.earlierOffer = side.offer;
    side.offer = offer;
    const streams = offer
      .map((stream) => offerFor(stream, from, to, present))
      .map((stream, index) => (convertsKeys(from, to) ? withOfferedEvents(stream, to, side.agreed[index]) : stream));
    try {
      await this.describe(from, offer);
      const description = await this.describe(to, streams);
      side.offered = streams;
      return description;
    } catch (error) {
      await this.withdraw(from, to);
      throw error;
    }
  }

  async answer(from: Party, to: Party, sdp: string): Promise<string> {
    const { offer } = this.sideOf(from);
    if (!offer) throw incompatible("an answer came without an offer");
    const given = this.read(from, sdp);
    const pairs = offer.map((offered, index) => {
      const stream = given[index];
      const isLive = offered.port !== 0 && stream?.media === offered.media && canRelay(stream, index);
      const answered = isLive ? stream : declined(offered);
      const passed = answerFor(answered, offered);
      return { answered, passed: convertsKeys(from, to) ? withAnsweredEvents(passed, to, offered) : passed };
    });
    const answer = pairs.map((pair) => pair.answered);
    const passed = pairs.map((pair) => pair.passed);
    // Another fork may have turned down a stream that this one takes.
    await this.describe(from, answer);
    const description = await this.describe(to, passed);
    await this.settle(from, answer, answer, to);
    await this.settle(to, offer, passed, from);
    return description;
  }

  async withdraw(from: Party, to: Party): Promise<void> {
    const side = this.sides.get(to.id);
    if (side) side.offer = side.earlierOffer;
    await Promise.all([this.prune(from), this.prune(to)]);
  }

  /** Answers an offer ourselves, and parts the party from any other. */
  async accept(party: Party, sdp: string): Promise<string> {
    const offer = this.read(party, sdp);
    const chosen = offer.findIndex((stream, index) => canRelay(stream, index) && localAnswer(stream));
    if (chosen < 0) throw incompatible("the offer has no G.711 over plain RTP");
    const answer = offer.map((stream, index) => (index === chosen && localAnswer(stream)) || declined(stream));
    const description = await this.describe(party, answer);
    await this.settle(party, offer, answer);
    return description;
  }

  /** An offer of our own. `accepted` takes its answer. */
  invite(party: Party): Promise<string> {
    const side = this.sideOf(party);
    // A new offer keeps every m= line, and what each number stands for (RFC 3264 §8, §8.3.2).
    const again = (stream: Stream) => localAnswer({ ...stream, direction: "sendrecv" }) ?? declined(stream);
    side.offered = side.agreed.length > 0 ? side.agreed.map(again) : [ownStream(LAWS, "101")];
    return this.describe(party, side.offered);
  }

  async accepted(party: Party, sdp: string): Promise<void> {
    const answer = this.read(party, sdp);
    const { terminals } = this.sideOf(party);
    if (!answer.some((stream, index) => terminals.has(index) && canRelay(stream, index) && localAnswer(stream)))
      throw incompatible("the answer has no G.711 over plain RTP");
    await this.settle(party, answer, answer);
  }

  async press(from: Party, key: Key): Promise<boolean> {
    const { convertsKeys: converts, peerId, audio, agreed = [], watcher } = this.sides.get(from.id) ?? {};
    if (!converts && !watcher) return false;
    if (peerId === undefined || !this.sides.has(peerId) || !audio || !agreed.some(isAudio)) return false;
    const isKept = await this.thread.rpc.call("press", { id: audio.id, key });
    return isKept || converts === true;
  }

  /** Undefined unless the party's audio is G.711, which is all that can be played, recorded or mixed. */
  lawOf(party: Party): Law | undefined {
    const audio = this.sides.get(party.id)?.agreed.find(isAudio);
    return audio && lawsIn(audio)[0];
  }

  /** Resolves when the clips end or are replaced. An empty list stops what is playing. */
  async play(party: Party, clips: readonly Clip[]): Promise<void> {
    for (const id of this.audioOf(party)) await this.thread.rpc.call("play", { id, clips });
  }

  record(parties: readonly Party[], path: string): Promise<void> {
    const recording = { partyIds: parties.map(({ id }) => id), path };
    for (const side of parties.map((party) => this.sideOf(party))) {
      side.recorded = side.audio;
      side.recording = recording;
    }
    this.onChange?.();
    return this.thread.rpc.call("record", { ids: parties.flatMap((party) => this.audioOf(party)), path });
  }

  isRecording({ id }: Party): boolean {
    const side = this.sides.get(id);
    return side?.recorded !== undefined && side.recorded === side.audio;
  }

  async join(party: Party, room: string, isMuted: boolean): Promise<void> {
    this.sideOf(party).room = { name: room, isMuted };
    this.onChange?.();
    for (const id of this.audioOf(party)) await this.thread.rpc.call("join", { id, room, isMuted });
  }

  /** The legs and mixers that applications control. */
  get graph(): Pick<Rpc<GraphCalls>, "call"> {
    return this.thread.rpc;
  }

  /** Makes a party's audio that of a controlled leg. */
  async attach(party: Pick<Party, "id">, node: NodeKey): Promise<void> {
    for (const terminal of this.audioOf(party)) await this.graph.call("attachNode", { node, terminal });
  }

  /** Lets an application at a party that talks to another. Undefined ends that. */
  async watch(party: Pick<Party, "id">, watcher: Watcher | undefined): Promise<void> {
    const side = this.sides.get(party.id);
    if (side) side.watcher = watcher;
    if (watcher) await this.attach(party, watcher.node);
  }

  /** The agreed codec of a party's audio, or nothing if it has no audio. */
  codecOf({ id }: Pick<Party, "id">): string {
    return this.sides.get(id)?.audio?.settings?.codec ?? "";
  }

  /** A party that is joined to no other has sent a key by SIP INFO. */
  async hearKey(party: Pick<Party, "id">, key: Key): Promise<void> {
    for (const id of this.audioOf(party)) await this.thread.rpc.call("press", { id, key });
  }

  async measure(party: Party): Promise<Measurements | undefined> {
    const [id] = this.audioOf(party);
    return id === undefined ? undefined : this.thread.rpc.call("measure", id);
  }

  async release({ id }: Pick<Party, "id">): Promise<Measurements | undefined> {
    const side = this.sides.get(id);
    if (!side) return undefined;
    side.agreed = [];
    await this.prune({ id });
    this.sides.delete(id);
    return side.measured;
  }

  async close(): Promise<void> {
    this.onClose();
    await Promise.all([...this.sides.keys()].map((id) => this.release({ id })));
  }

  private sideOf({ id }: Party): Side {
    return obtain(this.sides, id, (): Side => ({ terminals: new Map(), agreed: [] }));
  }

  private audioOf({ id }: Pick<Party, "id">): number[] {
    const audio = this.sides.get(id)?.audio;
    return audio ? [audio.id] : [];
  }

  private handlersOf(partyId: number): KeyHandlers {
    return {
      onDigit: (digit) => (this.sides.get(partyId)?.watcher?.onDigit ?? this.onDigit)?.(digit),
      onInfoKey: (key) => this.onInfoKey?.(partyId, key),
      onCheckpoint: () => this.onChange?.(),
    };
  }

  private read(party: Party, sdp: string): Stream[] {
    const numbering = reversed((this.sideOf(party).numbering ??= new Map()));
    return readStreams(sdp).map((stream) => renumbered(stream, numbering));
  }

  /** The SDP that tells a party of these streams at our own ports, which it opens as needed. */
  private async describe(party: Party, streams: readonly Stream[]): Promise<string> {
    const side = this.sideOf(party);
    const { terminals } = side;
    const numbering = (side.numbering ??= numberingFor(party, streams));
    if (party.ranges.length === 0)
      throw new MediaError(
        "no_range",
        `the NAP has no port range for IPv${isIP(party.address)}, which ${party.address} needs`,
      );
    const ours: Stream[] = [];
    for (const [index, stream] of streams.entries()) {
      if (stream.port !== 0 && !terminals.has(index))
        terminals.set(index, await this.thread.open(party.ranges, this.handlersOf(party.id)));
      const { address = "", port = 0 } = (stream.port !== 0 && terminals.get(index)) || {};
      ours.push({ ...renumbered(withOwnPacketTime(stream, party), numbering), address, port, keys: [] });
    }
    return writeStreams(ours, party.id);
  }

  private async settle(party: Party, theirs: readonly Stream[], agreed: readonly Stream[], peer?: Party) {
    const side = this.sideOf(party);
    const converts = convertsKeys(party, peer ?? party);
    const changes = agreed.flatMap((stream, index) => {
      const terminal = side.terminals.get(index);
      const own = theirs[index];
      if (!terminal || !own || stream.port === 0) return [];
      const isAnswerer = theirs === agreed;
      const settings = {
        ...settingsOf(party, own, stream, isAnswerer ? side.offered?.[index] : stream),
        keyMethod: converts && isAudio(stream) ? keyMethodOf(party, stream) : undefined,
        numbering: isAudio(stream) && side.numbering?.size ? side.numbering : undefined,
      };
      return { terminal, settings, peer: peer && this.sideOf(peer).terminals.get(index)?.id };
    });
    side.agreed = agreed;
    side.peerId = peer?.id;
    side.convertsKeys = converts;
    side.audio = side.terminals.get(agreed.findIndex(isAudio)) ?? side.audio;
    const configured = changes.map((change) => this.thread.configure(change.terminal, change.settings, change.peer));
    this.onChange?.();
    await Promise.all([...configured, this.prune(party)]);
    // Audio that is back after a fax has another terminal.
    if (side.watcher) await this.attach(party, side.watcher.node);
  }

  /** Closes the terminals of streams that are not agreed. */
  private async prune({ id }: Pick<Party, "id">): Promise<void> {
    const side = this.sides.get(id);
    for (const [index, terminal] of side?.terminals ?? []) {
      if (!side || side.agreed[index]?.port) continue;
      side.terminals.delete(index);
      const measured = await this.thread.close(terminal);
      if (terminal === side.audio) {
        side.audio = undefined;
        side.measured = measured;
      }
    }
  }
}
