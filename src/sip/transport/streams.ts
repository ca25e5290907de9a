import { once } from "node:events";
import { connect, createServer, isIP, type Server, type Socket } from "node:net";
import {
  checkServerIdentity,
  connect as connectTls,
  createServer as createTlsServer,
  type Server as TlsServer,
} from "node:tls";
import { isWildcard } from "../../util/addresses.js";
import type { Clock } from "../../util/clock.js";
import { Connection } from "./connection.js";
import type { Binding, Hop, Listener, ListenerSettings, Receiver, TlsSettings, TransportName } from "./transport.js";

function contextOf(tls: TlsSettings) {
  return {
    cert: tls.certificate,
    key: tls.key,
    ca: tls.authorities.length > 0 ? [...tls.authorities] : undefined,
    minVersion: tls.minimumVersion,
  };
}

/** A TCP or TLS listener, and the connections in both directions that belong to it. */
export class StreamListener implements Listener {
  readonly transport: TransportName;
  readonly address: string;
  readonly port: number;
  private readonly server: Server;
  /** Never listens: it is handed each socket, so that a new one can take over without closing the port. */
  private secured: TlsServer | undefined;
  private readonly connections = new Map<string, Connection>();
  private readonly accepted = new Set<Socket>();
  private readonly perAddress = new Map<string, number>();

  constructor(
    binding: Binding,
    public settings: ListenerSettings,
    private readonly receiver: Receiver,
    private readonly clock: Clock,
  ) {
    this.transport = binding.transport;
    this.address = binding.address;
    this.port = binding.port;
    this.server = createServer((socket) => this.accept(socket));
    this.configure(settings);
  }

  get sentBy(): string {
    return this.settings.sentBy;
  }

  async open(): Promise<this> {
    await once(this.server.listen({ host: this.address, port: this.port, ipv6Only: true }), "listening");
    this.server.on("error", (error) => this.receiver.dropped(`cannot accept: ${error.message}`, ""));
    return this;
  }

  configure(settings: ListenerSettings): void {
    const { tls, messageTimeout } = settings;
    const isSame = this.secured && JSON.stringify(settings) === JSON.stringify(this.settings);
    this.settings = settings;
    if (!tls || isSame) return;
    const demands = tls.requiresClientCertificate;
    const options = {
      ...contextOf(tls),
      requestCert: demands,
      rejectUnauthorized: demands,
      handshakeTimeout: messageTimeout,
    };
    this.secured = createTlsServer(options, (socket) => this.adopt(socket));
    this.secured.on("tlsClientError", (error, socket) => {
      this.receiver.dropped(`TLS failed: ${error.message}`, socket.remoteAddress ?? "");
      socket.destroy();
    });
  }

  send(text: string, hop: Hop, failed?: () => void): void {
    const key = `to ${hop.address} ${hop.port} ${hop.serverName ?? ""}`;
    const open = [hop.flow ?? "", key]
      .map((name) => this.connections.get(name))
      .find((connection) => connection?.isOpen);
    if (open || (this.server.listening && this.connections.size - this.accepted.size < this.settings.mostConnections)) {
      (open ?? this.dial(key, hop)).send(text, failed);
    } else if (failed) this.clock.soon(failed);
  }

  keep({ flow = "" }: Hop): void {
    this.connections.get(flow)?.keep();
  }

  /** TCP holds back a sender that we cannot keep up with, so nothing queues here. */
  lag(): number {
    return 0;
  }

  async close(): Promise<void> {
    for (const connection of this.connections.values()) connection.close();
    setTimeout(() => this.accepted.forEach((socket) => socket.destroy()), 100).unref();
    if (this.server.listening) await once(this.server.close(), "close");
  }

  private accept(socket: Socket): void {
    const address = socket.remoteAddress ?? "";
    const count = this.perAddress.get(address) ?? 0;
    socket.on("error", () => undefined);
    if (this.accepted.size >= this.settings.mostConnections || count >= this.settings.mostConnectionsPerAddress) {
      this.receiver.dropped("too many connections", address);
      socket.destroy();
      return;
    }
    this.accepted.add(socket);
    this.perAddress.set(address, count + 1);
    socket.once("close", () => {
      this.accepted.delete(socket);
      const left = (this.perAddress.get(address) ?? 1) - 1;
      if (left > 0) this.perAddress.set(address, left);
      else this.perAddress.delete(address);
    });
    if (this.secured) this.secured.emit("connection", socket);
    else this.adopt(socket);
  }

  private adopt(socket: Socket): void {
    const address = socket.remoteAddress ?? "";
    const port = socket.remotePort ?? 0;
    this.track(socket, { listener: this, address, port, flow: `from ${address} ${port}` });
  }

  private dial(flow: string, { address, port, serverName }: Hop): Connection {
    const { tls } = this.settings;
    const options = { host: address, port, localAddress: isWildcard(this.address) ? undefined : this.address };
    const peer = { listener: this, address, port, flow, serverName };
    if (!tls) return this.track(connect(options), peer, "connect");
    const name = serverName ?? address;
    const socket = connectTls({
      ...options,
      ...contextOf(tls),
      // RFC 6066 §3 allows no address here.
      servername: isIP(name) === 0 ? name : undefined,
      rejectUnauthorized: tls.verifiesServer,
      checkServerIdentity: (_host, certificate) => checkServerIdentity(name, certificate),
    });
    return this.track(socket, peer, "secureConnect");
  }

  private track(socket: Socket, peer: Hop & { flow: string }, readyEvent?: "connect" | "secureConnect"): Connection {
    const connection = new Connection(socket, peer, this.receiver, this.clock, readyEvent);
    this.connections.set(peer.flow, connection);
    socket.once("close", () => this.connections.get(peer.flow) === connection && this.connections.delete(peer.flow));
    return connection;
  }
}
