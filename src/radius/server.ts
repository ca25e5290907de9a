/** Our side of one RADIUS server: its sockets, its requests in flight, and whether it answers. */
import { createSocket, type Socket } from "node:dgram";
import type { RadiusClientSettings, RadiusServerSettings } from "../../schemas/radius.js";
import { canonical } from "../util/addresses.js";
import type { Eventually } from "../util/async.js";
import type { Clock, Timer } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import type { JsonObject } from "../util/json.js";
import { backOff } from "./back-off.js";
import { ACCOUNTING_REQUEST, encodeRequest, STATUS_SERVER, verifyReply, wasFromServer, type Packet } from "./packet.js";

/** A socket has 256 identifiers, so more requests take more sockets (RFC 2865 §2.5). */
const MOST_SOCKETS = 64;
const RECEIVE_BUFFER = 2 ** 20;

interface SourcePort {
  readonly socket: Socket;
  /** The identifier that has rested longest is first, so a late reply rarely meets a new request. */
  readonly free: number[];
  readonly pending: Map<number, { receive(datagram: Buffer): void; giveUp(): void }>;
}

export interface RequestOptions {
  readonly signal?: AbortSignal | undefined;
  /** A working server has ignored this request before, so silence says nothing of the server. */
  readonly wasIgnored?: boolean;
  /** The server has answered, but its reply cannot be trusted. */
  readonly onDistrust?: ((reason: string) => void) | undefined;
}

export const portOf = ({ port, server_type: type }: RadiusServerSettings): number =>
  port || (type === "Accounting" ? 1813 : 1812);

export class RadiusServer {
  /** When, in monotonic time, it last left a request unanswered, unless it has answered anything since. */
  failedAt: number | undefined;
  /** Why its last reply was discarded, unless a good one came since. */
  complaint: string | undefined;
  /** An operator has taken it out of service. */
  isInactive = false;
  /** NAS-IP-Address or NAS-IPv6-Address, as this server is to see it. */
  nasAddress: Buffer = Buffer.alloc(0);
  private readonly counts = {
    request_cnt: 0,
    reply_cnt: 0,
    retransmission_cnt: 0,
    timeout_cnt: 0,
    discarded_reply_cnt: 0,
  };
  private readonly sourcePorts: SourcePort[] = [];
  private readonly address: string;
  private isRetired = false;

  /** Both settings may be replaced, except for their addresses and port. */
  constructor(
    public settings: RadiusServerSettings,
    public client: RadiusClientSettings,
    private readonly clock: Clock,
    private readonly onChange: (server: RadiusServer) => void,
  ) {
    this.address = canonical(settings.address);
  }

  get pendingCount(): number {
    return this.sourcePorts.reduce((sum, sourcePort) => sum + sourcePort.pending.size, 0);
  }

  status(): JsonObject {
    const health = this.failedAt === undefined ? "Active" : "Fault";
    return {
      state: this.isInactive ? "Inactive" : health,
      pending_request_cnt: this.pendingCount,
      ...this.counts,
      discard_reason: this.complaint,
    };
  }

  /** Resolves to nothing if no valid reply comes. Throws if the request cannot be encoded. */
  exchange(
    request: Packet,
    { signal, wasIgnored, onDistrust }: RequestOptions = {},
    sentBefore = 0,
  ): Promise<Packet | undefined> {
    const sourcePort = signal?.aborted || this.isRetired ? undefined : this.freeSourcePort();
    const id = sourcePort?.free[0];
    if (!sourcePort || id === undefined) return Promise.resolve(undefined);
    const { settings, client, counts, clock } = this;
    const packet = encodeRequest(request, id, settings.secret);
    const repliesBefore = counts.reply_cnt;
    sourcePort.free.shift();
    counts.request_cnt++;
    return new Promise((resolve) => {
      let timer: Timer | undefined;
      const finish = (reply: Eventually<Packet | undefined>) => {
        timer?.cancel();
        signal?.removeEventListener("abort", giveUp);
        sourcePort.pending.delete(id);
        sourcePort.free.push(id);
        if (this.isRetired && this.pendingCount === 0) this.close();
        resolve(reply);
      };
      const giveUp = () => finish(undefined);
      const transmit = (sent: number) => {
        if (sent >= client.attempts) {
          counts.timeout_cnt++;
          // A server that answers others has only dropped this one.
          if (!wasIgnored && counts.reply_cnt === repliesBefore) this.setFailure(clock.monotonic());
          return giveUp();
        }
        // A poll is never repeated, but made anew (RFC 5997 §4.1).
        if (sent > sentBefore && request.code === STATUS_SERVER)
          return finish(this.exchange(request, { signal }, sent));
        if (sent > sentBefore) counts.retransmission_cnt++;
        // The same bytes each time, so that the server knows a repeat (RFC 2865 §2.5).
        sourcePort.socket.send(packet, portOf(settings), this.address);
        const timeout = milliseconds(client.timeout);
        // A caller is waiting for an Access-Request, so its time stays as it was set.
        const wait = request.code === ACCOUNTING_REQUEST ? backOff(timeout, sent) : timeout;
        timer = clock.after(wait, () => transmit(sent + 1));
      };
      const receive = (datagram: Buffer) => {
        const reply = verifyReply(datagram, packet, settings.secret, settings.require_message_authenticator);
        this.complaint = typeof reply === "string" ? reply : undefined;
        if (typeof reply === "string") {
          counts.discarded_reply_cnt++;
          if (wasFromServer(reply)) onDistrust?.(reply);
          return;
        }
        counts.reply_cnt++;
        this.setFailure(undefined);
        finish(reply);
      };
      sourcePort.pending.set(id, { receive, giveUp });
      signal?.addEventListener("abort", giveUp);
      transmit(sentBefore);
    });
  }

  /** It takes no more requests, and closes once those in flight are over. */
  retire(): void {
    this.isRetired = true;
    if (this.pendingCount === 0) this.close();
  }

  close(): void {
    this.isRetired = true;
    for (const { socket, pending } of this.sourcePorts.splice(0)) {
      for (const request of [...pending.values()]) request.giveUp();
      socket.close();
    }
  }

  private setFailure(time: number | undefined): void {
    const hasChanged = (time === undefined) !== (this.failedAt === undefined);
    this.failedAt = time;
    if (hasChanged) this.onChange(this);
  }

  private freeSourcePort(): SourcePort | undefined {
    const found = this.sourcePorts.find((sourcePort) => sourcePort.free.length > 0);
    if (found || this.sourcePorts.length === MOST_SOCKETS) return found;
    const socket = createSocket({ type: this.address.includes(":") ? "udp6" : "udp4", recvBufferSize: RECEIVE_BUFFER });
    const sourcePort: SourcePort = { socket, free: Array.from({ length: 256 }, (_, id) => id), pending: new Map() };
    // A packet that cannot be sent is a packet lost, which its timer deals with.
    socket.on("error", () => undefined);
    socket.on("message", (datagram, { address, port }) => {
      if (address === this.address && port === portOf(this.settings))
        sourcePort.pending.get(datagram[1] ?? -1)?.receive(datagram);
    });
    socket.bind(0, this.client.source_address || undefined).unref();
    this.sourcePorts.push(sourcePort);
    return sourcePort;
  }
}
