import type { Clock } from "../../util/clock.js";
import type { OutgoingRequest } from "../compose.js";
import type { Message } from "../message.js";
import type { Hop } from "../transport/transport.js";
import type { AckCache } from "./ack-cache.js";
import type { ClientTransaction, ResponseHandler, Sending } from "./client.js";
import type { ServerTransaction } from "./server.js";

/** Sees the messages of a transaction, and may change those that go out. */
export interface Tap {
  rewrite(text: string): string;
  saw(direction: "in" | "out", text: string, hop: Hop): void;
  /** The same peer over TCP, for a request that is too large for UDP. */
  streamTo?(hop: Hop): Hop | undefined;
}

/** What a transaction needs of the endpoint that holds it. */
export interface TransactionLayer {
  readonly clock: Clock;
  readonly ackCache: AckCache;
  send(request: OutgoingRequest, hop: Hop, handler: ResponseHandler, sending?: Sending, branch?: string): unknown;
  transmit(text: string, hop: Hop, tap?: Tap, failed?: () => void): void;
  receiveResponse(response: Message, source: Hop): void;
  finishClient(transaction: ClientTransaction): void;
  finishServer(transaction: ServerTransaction, finalResponse: string | undefined): void;
}
