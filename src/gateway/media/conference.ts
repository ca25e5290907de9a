/** The flow of a call that routing has sent to a conference: it is answered here, and joins the room's mixer. */
import type { Clip } from "../../media/playlist.js";
import { cause } from "../../routing/causes.js";
import type { Eventually } from "../../util/async.js";
import { isObject, textOf } from "../../util/json.js";
import { IncomingSipLeg } from "../legs/incoming.js";
import type { Call, CallEvent, Flow, Leg } from "../model.js";
import { LocalUserAgent } from "./local-user-agent.js";
import type { MediaServerSession } from "./media-server.js";

interface Membership {
  readonly isMuted: boolean;
  /** Played once, as soon as the member can hear. */
  readonly welcome: readonly Clip[];
}

export class Conference implements Flow {
  private readonly party: LocalUserAgent;
  private isMember = false;

  /** `rooms` counts the members of every conference. */
  constructor(
    mediaServer: MediaServerSession,
    private readonly leg: Leg,
    private readonly room: string,
    private readonly membership: Membership,
    private readonly rooms: Map<string, number>,
  ) {
    const { isMuted, welcome } = membership;
    let isDue = welcome.length > 0;
    this.party = new LocalUserAgent(mediaServer, leg, () => {
      if (isDue) void mediaServer.play(leg, welcome);
      isDue = false;
      return mediaServer.mix(leg, room, isMuted);
    });
  }

  /** Makes it the flow again of a call that was in a conference before a restart. */
  static restore(call: Call, mediaServer: MediaServerSession, rooms: Map<string, number>): void {
    const { conference: note } = call.notes;
    const [leg] = call.legs;
    if (!isObject(note) || !leg) return;
    const membership = { isMuted: note.is_muted === true, welcome: [] };
    const conference = new Conference(mediaServer, leg, textOf(note.room), membership, rooms);
    conference.admit();
    call.flow = conference;
  }

  on(event: CallEvent): Eventually<void> {
    if (event.type === "routed") return this.enter();
    if (event.type === "request") return this.party.request(event.exchange);
    if (event.type === "acknowledged") return this.party.acknowledged(event.ack);
    if (event.type === "ended" && this.isMember) this.count(-1);
  }

  private async enter(): Promise<void> {
    const { leg } = this;
    if (!(leg instanceof IncomingSipLeg) || !leg.invite) return;
    if ((this.rooms.get(this.room) ?? 0) >= leg.call.configuration.settings.media.conference_size)
      return leg.terminate(cause("user_busy"));
    this.admit();
    leg.answer({ body: await this.party.describe(leg.invite) });
  }

  private admit(): void {
    this.isMember = true;
    this.count(1);
    this.leg.call.notes.conference = { room: this.room, is_muted: this.membership.isMuted };
  }

  private count(change: number): void {
    const members = (this.rooms.get(this.room) ?? 0) + change;
    if (members > 0) this.rooms.set(this.room, members);
    else this.rooms.delete(this.room);
  }
}
