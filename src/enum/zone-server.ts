/** The UDP and TCP sockets of a zone. */
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { canonical, joinHostPort } from "../util/addresses.js";
import { codeOf, complaintOf } from "../util/failure.js";
import { framed, onFrames } from "./wire.js";
import { respond, type Zone } from "./zone.js";

const MOST_CONNECTIONS = 256;
const IDLE_MILLISECONDS = 10_000;

export class ZoneServer {
  /** It may be replaced at any time. Without one, nothing is answered. */
  zone: Zone | undefined;
  private readonly udp;
  private readonly tcp = createServer((socket) => this.accept(socket));
  private readonly connections = new Set<Socket>();

  private constructor(address: string) {
    this.udp = createSocket(address.includes(":") ? "udp6" : "udp4");
    this.tcp.maxConnections = MOST_CONNECTIONS;
    this.udp.on("message", (message, source) =>
      this.answer(message, source.address, "udp", (reply) => this.udp.send(reply, source.port, source.address)),
    );
    // Once they are open, an error concerns one client only.
    for (const socket of [this.udp, this.tcp]) socket.on("error", () => undefined);
  }

  static async open(address: string, port: number): Promise<ZoneServer> {
    const server = new ZoneServer(address);
    try {
      await once(server.udp.bind(port, address), "listening");
      await once(server.tcp.listen(port, address), "listening");
      return server;
    } catch (error) {
      await server.close();
      throw new Error(`DNS queries cannot be received on ${joinHostPort(address, port)}: ${codeOf(error)}`);
    }
  }

  async close(): Promise<void> {
    for (const socket of this.connections) socket.destroy();
    await new Promise<void>((resolve) => this.udp.close(resolve));
    await new Promise((resolve) => this.tcp.close(resolve));
  }

  /** A name that decodes but cannot be encoded, or a source port of 0, throws. Such a query gets nothing. */
  private answer(message: Buffer, client: string, transport: "udp" | "tcp", send: (reply: Buffer) => void): void {
    complaintOf(() => {
      const reply = this.zone && respond(message, this.zone, canonical(client), transport);
      if (reply) send(reply);
    });
  }

  private accept(socket: Socket): void {
    const client = socket.remoteAddress ?? "";
    if (!this.zone?.admits(canonical(client))) {
      socket.destroy();
      return;
    }
    this.connections.add(socket);
    socket.on("error", () => undefined).on("close", () => this.connections.delete(socket));
    socket.setTimeout(IDLE_MILLISECONDS, () => socket.destroy());
    // A client that does not read its answers is not read either.
    socket.on("drain", () => socket.resume());
    onFrames(socket, (message) =>
      this.answer(message, client, "tcp", (reply) => socket.write(framed(reply)) || socket.pause()),
    );
  }
}
