import type { Socket } from "node:net";
import type { Clock, Timer } from "../../util/clock.js";
import { endOfHead } from "../message.js";
import type { Hop, Receiver } from "./transport.js";

/** A peer that reads nothing may not make us hold more than this. */
const MOST_UNSENT_BYTES = 2 ** 22;
const KEEP_ALIVE_MILLISECONDS = 60_000;

/** One TCP or TLS connection: cuts the stream into messages (RFC 3261 §18.3), within bounds of size and time. */
export class Connection {
  private buffer = "";
  private deadline: Timer | undefined;
  /** Runs until the peer is known. Strangers could otherwise take every place, with one message each. */
  private probation: Timer | undefined;
  /** Messages that wait for an outgoing connection to come up. Undefined once it has. */
  private waiting: { text: string; failed?: () => void }[] | undefined;

  /** `readyEvent` is what an outgoing socket emits once it can be trusted with messages. */
  constructor(
    private readonly socket: Socket,
    private readonly peer: Hop,
    private readonly receiver: Receiver,
    private readonly clock: Clock,
    readyEvent?: "connect" | "secureConnect",
  ) {
    socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MILLISECONDS);
    socket.on("data", (bytes: Buffer) => this.read(bytes.toString("latin1")));
    socket.on("error", (error) => this.waiting && receiver.dropped(`cannot connect: ${error.message}`, peer.address));
    socket.on("close", () => {
      this.clearDeadline();
      this.keep();
      for (const { failed } of this.waiting?.splice(0) ?? []) failed?.();
    });
    if (!readyEvent) {
      this.probation = clock.after(peer.listener.settings.messageTimeout, () => this.abort("no NAP has used it"));
      return;
    }
    this.setDeadline();
    this.waiting = [];
    socket.once(readyEvent, () => {
      const queued = this.waiting ?? [];
      this.waiting = undefined;
      this.clearDeadline();
      for (const { text } of queued) this.send(text);
    });
  }

  get isOpen(): boolean {
    return this.socket.writable;
  }

  send(text: string, failed?: () => void): void {
    if (this.socket.writableLength > MOST_UNSENT_BYTES || (this.waiting?.length ?? 0) > MOST_UNSENT_BYTES / 1024)
      this.abort("it reads too slowly");
    if (this.waiting) this.waiting.push({ text, failed });
    else if (this.isOpen) this.socket.write(text, "latin1");
  }

  keep(): void {
    this.probation?.cancel();
    this.probation = undefined;
  }

  close(): void {
    if (this.waiting) {
      this.socket.destroy();
      return;
    }
    // What was just written, such as a last BYE, still gets its chance.
    this.socket.destroySoon();
    setTimeout(() => this.socket.destroy(), 1000).unref();
  }

  private abort(reason: string): void {
    this.receiver.dropped(reason, this.peer.address);
    this.buffer = "";
    this.socket.pause();
    this.close();
  }

  private setDeadline(): void {
    this.deadline ??= this.clock.after(this.peer.listener.settings.messageTimeout, () => this.abort("it is too slow"));
  }

  private clearDeadline(): void {
    this.deadline?.cancel();
    this.deadline = undefined;
  }

  private read(chunk: string): void {
    this.buffer += chunk;
    const { longestMessage } = this.peer.listener.settings;
    for (;;) {
      // A ping, which gets a pong (RFC 5626 §4.4.1). Other line ends before a message mean nothing (RFC 3261 §7.5).
      if (this.buffer.startsWith("\r\n\r\n")) this.send("\r\n");
      this.buffer = this.buffer.replace(/^[\r\n]+/, "");
      if (this.buffer === "") return;
      const [head, body] = endOfHead(this.buffer) ?? [];
      const declared =
        head === undefined
          ? "0"
          : /^(?:content-length|l)[ \t]*:[ \t]*(\d+)[ \t]*$/im.exec(this.buffer.slice(0, head))?.[1];
      if (declared === undefined) return this.abort("a message has no Content-Length");
      const length = (body ?? this.buffer.length + 1) + Number(declared);
      if (length > longestMessage) {
        if (head !== undefined) this.receiver.tooLarge(this.buffer.slice(0, body), this.peer);
        // The answer leaves at the end of this turn.
        this.socket.pause();
        this.clock.after(20, () => this.abort("a message is too large"));
        return;
      }
      if (length > this.buffer.length) return this.setDeadline();
      const text = this.buffer.slice(0, length);
      this.buffer = this.buffer.slice(length);
      this.clearDeadline();
      this.receiver.receive(text, this.peer);
    }
  }
}
