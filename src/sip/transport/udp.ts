import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { isWildcard } from "../../util/addresses.js";
import { complaintOf } from "../../util/failure.js";
import { randomId } from "../compose.js";
import type { Binding, Hop, Listener, ListenerSettings, Receiver } from "./transport.js";

// The system may allow less; docs/running.md says how to raise its limit.
const BUFFER_BYTES = 8 * 2 ** 20;
const PROBE_EVERY = 20;
const MOST_QUEUED_BYTES = 16 * 2 ** 20;

export class UdpListener implements Listener {
  readonly transport = "UDP";
  readonly address: string;
  readonly port: number;
  private readonly socket: Socket;
  private readonly probe = `\r\n${randomId(8)} `;
  private lastProbe = -Infinity;
  /** When the oldest probe that has not come back was sent. */
  private awaited = Infinity;
  /** How long the last probe took, and when it came back. */
  private measured = { delay: 0, at: 0 };
  private isOpen = true;

  constructor(
    { address, port }: Binding,
    public settings: ListenerSettings,
    private readonly receiver: Receiver,
  ) {
    this.address = address;
    this.port = port;
    const family = address.includes(":") ? 6 : 4;
    // Every destination is an address already, so the usual look-up would only cost a turn of the event loop.
    this.socket = createSocket({
      type: `udp${family}`,
      ipv6Only: family === 6,
      lookup: (host, _options, found) => found(null, host, family),
    });
    this.socket.on("message", (bytes, source) => this.receive(bytes.toString("latin1"), source.address, source.port));
  }

  get sentBy(): string {
    return this.settings.sentBy;
  }

  async open(): Promise<this> {
    const listening = once(this.socket, "listening");
    this.socket.bind(this.port, this.address);
    await listening.catch((error: unknown) => {
      this.socket.close();
      throw error;
    });
    // A datagram that cannot be sent is one more that was lost, and retransmission deals with it.
    this.socket.on("error", () => undefined);
    // Linux lowers a size that it does not allow. Other systems refuse it, and keep their default.
    complaintOf(() => this.socket.setRecvBufferSize(BUFFER_BYTES));
    complaintOf(() => this.socket.setSendBufferSize(BUFFER_BYTES));
    return this;
  }

  configure(settings: ListenerSettings): void {
    this.settings = settings;
  }

  send(text: string, hop: Hop): void {
    if (this.isOpen && this.socket.getSendQueueSize() < MOST_QUEUED_BYTES)
      this.socket.send(Buffer.from(text, "latin1"), hop.port, hop.address);
  }

  /** Measured by sending a datagram to ourselves, which waits in the same queue as everyone else's. */
  lag(): number {
    const now = performance.now();
    // Nothing counts until one has come back, since a firewall may drop them all; nor does one from before a lull.
    if (this.measured.at === 0 || now - this.lastProbe > 1000) this.awaited = Infinity;
    const waited = now - this.awaited;
    if (now - this.lastProbe >= PROBE_EVERY) {
      this.lastProbe = now;
      this.awaited = Math.min(this.awaited, now);
      const loopback = this.address.includes(":") ? "::1" : "127.0.0.1";
      const address = isWildcard(this.address) ? loopback : this.address;
      this.send(`${this.probe}${now}`, { listener: this, address, port: this.port });
    }
    // An old measurement fades, since a queue that takes no new calls drains faster than time passes.
    return Math.max(0, this.measured.delay - (now - this.measured.at), waited);
  }

  async close(): Promise<void> {
    if (!this.isOpen) return;
    this.isOpen = false;
    await once(this.socket.close(), "close");
  }

  private receive(text: string, address: string, port: number): void {
    if (text.startsWith(this.probe)) {
      const now = performance.now();
      const sent = Number(text.slice(this.probe.length));
      this.awaited = sent < this.lastProbe ? this.lastProbe : Infinity;
      this.measured = { delay: now - sent, at: now };
      return;
    }
    // Line ends alone are a keep-alive, and nothing can be sent to port 0.
    const message = text.trimStart();
    if (message !== "" && port !== 0) this.receiver.receive(message, { listener: this, address, port });
  }
}
