/** What a leg's SDP says of audio that does not pass through us. It is parsed only if a record asks. */
import type { RecordedMedia } from "../../cdr/variables.js";
import { audioOf, filterCodecs } from "../../sip/sdp.js";

const lists = (sdp: string, codec: string) =>
  filterCodecs(sdp, { codecs: [codec.toUpperCase()], restricts: true, prefers: false }) !== undefined;

export class DirectMedia implements RecordedMedia {
  private parsed: ReturnType<typeof audioOf>;

  constructor(
    private readonly remoteSdp: string,
    private readonly localSdp: string,
    private readonly isIncoming: boolean,
  ) {}

  /** The first of the answer. After a re-INVITE either side may have answered, and both must list it. */
  get codec(): string | undefined {
    const ours = audioOf(this.localSdp)?.codec;
    const theirs = this.remote?.codec;
    if (!ours || !theirs || ours === theirs) return ours && theirs;
    const candidates = this.isIncoming ? [ours, theirs] : [theirs, ours];
    return candidates.find((codec) => lists(this.localSdp, codec) && lists(this.remoteSdp, codec));
  }

  get remoteAddress(): string | undefined {
    return this.remote?.address;
  }

  get remotePort(): number | undefined {
    return this.remote?.port;
  }

  private get remote(): ReturnType<typeof audioOf> {
    return (this.parsed ??= audioOf(this.remoteSdp));
  }
}
