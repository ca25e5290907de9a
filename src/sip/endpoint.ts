/** Matches messages to transactions (RFC 3261 §17.1.3, §17.2.3), and passes the rest to its user. */
import type { Clock } from "../util/clock.js";
import { quickHash } from "../util/hash.js";
import { Roster } from "../util/roster.js";
import {
  composeRequest,
  composeResponse,
  MAGIC_COOKIE,
  newBranch,
  NOTHING,
  viaLines,
  type Content,
  type OutgoingRequest,
} from "./compose.js";
import { Dialog } from "./dialog.js";
import { parseMessage, type Message } from "./message.js";
import { decline, sdpOf } from "./sdp.js";
import { AckCache, type CompletedInvite } from "./transaction/ack-cache.js";
import { ClientTransaction, UNHEEDED, type ResponseHandler, type Sending } from "./transaction/client.js";
import type { Tap, TransactionLayer } from "./transaction/layer.js";
import { RetransmissionCache } from "./transaction/retransmission-cache.js";
import { replyHop, ServerTransaction } from "./transaction/server.js";
import type { Hop, Receiver } from "./transport/transport.js";

export interface EndpointUser {
  /** A request that no transaction has. Unless it is the ACK of a 2xx, it must be given to `accept` or `reject`. */
  request(request: Message, source: Hop): void;
  dropped(reason: string, address: string): void;
  /** Sees each message as it arrives, before anything is done with it. */
  received?(text: string, source: Hop): void;
  /** A request has been refused, since it cannot be read. */
  malformed?(request: Message, source: Hop, status: number, phrase: string): void;
  /** Puts a message on the wire. */
  send(text: string, hop: Hop, failed?: () => void): void;
}

const MOST_FORKS = 8;

function serverKey({ branch, via, callId, fromTag, sequence }: Message, method: string): string {
  // RFC 2543 had no unique branch.
  if (!branch.startsWith(MAGIC_COOKIE) || branch === MAGIC_COOKIE)
    return `${via} ${callId} ${fromTag} ${sequence} ${method}`;
  return `${branch} ${via.slice(11, via.indexOf(";"))} ${method}`;
}

/** The same for copies of an INVITE that came by different paths (§8.2.2.2). Forks to different numbers are different calls. */
function mergeKey({ method, toTag, callId, fromTag, sequence, uri }: Message): string | undefined {
  if (method !== "INVITE" || toTag !== "") return undefined;
  return `${callId} ${fromTag} ${sequence} ${uri.slice(0, uri.indexOf("@") + 1) || uri}`;
}

/** The same for a request and its retransmissions, as a stateless response needs (§8.2.7). */
const statelessTag = ({ via, callId }: Message) => quickHash(via + callId).toString(16);

export class Endpoint implements Receiver, TransactionLayer {
  readonly ackCache: AckCache;
  private readonly servers = new Roster<string, ServerTransaction>();
  /** Those of `servers` that begin a call, by `mergeKey`. */
  private readonly invites = new Roster<string, ServerTransaction>();
  private readonly clients = new Roster<string, ClientTransaction>();
  /** The final response to repeat, or "" to stay silent. */
  private readonly answered: RetransmissionCache;

  constructor(
    readonly clock: Clock,
    private readonly user: EndpointUser,
  ) {
    this.answered = new RetransmissionCache(clock);
    this.ackCache = new AckCache(clock);
  }

  get openTransactions(): number {
    return this.servers.size + this.clients.size;
  }

  get lingeringTransactions(): number {
    return this.answered.size + this.ackCache.size;
  }

  /** @deprecated Use `ackCache`. */
  get remnants(): AckCache {
    return this.ackCache;
  }

  receive(text: string, source: Hop): void {
    this.user.received?.(text, source);
    if (text.length > source.listener.settings.longestMessage) return this.tooLarge(text, source);
    const message = parseMessage(text);
    if (!message) return this.dropped("it is not SIP", source.address);
    if (message.problem !== undefined)
      this.refuseMalformed(message, source, message.problem.startsWith("Version") ? 505 : 400, message.problem);
    else if (message.status === 0) this.receiveRequest(message, source);
    else this.receiveResponse(message, source);
  }

  tooLarge(start: string, source: Hop): void {
    const message = parseMessage(start);
    if (message) this.refuseMalformed(message, source, 513, "Message Too Large");
    else this.dropped("it is not SIP", source.address);
  }

  dropped(reason: string, address: string): void {
    this.user.dropped(reason, address);
  }

  /** Starts a server transaction. Behind NAT, responses go to the source whatever Via says. */
  accept(request: Message, source: Hop, tap?: Tap, isBehindNat = false): ServerTransaction {
    const key = serverKey(request, request.method);
    const transaction = new ServerTransaction(
      this,
      key,
      request,
      source,
      isBehindNat ? source : replyHop(request, source),
      tap,
    );
    this.servers.set(key, transaction);
    const merging = mergeKey(request);
    if (merging) this.invites.set(merging, transaction);
    tap?.saw("in", request.text, source);
    return transaction;
  }

  /** Answers without keeping anything (§8.2.7). */
  reject(
    request: Message,
    source: Hop,
    status: number,
    content: Content = NOTHING,
    { phrase, isBehindNat }: { phrase?: string; isBehindNat?: boolean } = {},
  ): void {
    const text = composeResponse(request, viaLines(request, source), status, statelessTag(request), content, phrase);
    this.transmit(text, isBehindNat ? source : replyHop(request, source));
  }

  /** Starts a client transaction. */
  send(
    request: OutgoingRequest,
    hop: Hop,
    handler: ResponseHandler,
    sending: Sending = {},
    branch = newBranch(),
  ): ClientTransaction {
    const transaction = new ClientTransaction(this, branch, request, hop, handler, sending);
    this.clients.set(request.method === "CANCEL" ? `${branch} CANCEL` : branch, transaction);
    return transaction;
  }

  transmit(text: string, hop: Hop, tap?: Tap, failed?: () => void): void {
    tap?.saw("out", text, hop);
    this.user.send(text, hop, failed);
  }

  finishServer(transaction: ServerTransaction, finalResponse: string | undefined): void {
    const { key, request } = transaction;
    const merging = mergeKey(request);
    if (merging && this.invites.get(merging) === transaction) this.invites.delete(merging);
    if (this.servers.delete(key) && finalResponse !== undefined) this.answered.add(key, finalResponse);
  }

  finishClient({ branch, method }: ClientTransaction): void {
    this.clients.delete(method === "CANCEL" ? `${branch} CANCEL` : branch);
  }

  /** Drops every transaction and timer. */
  close(): void {
    for (const transactions of [this.servers, this.clients]) {
      for (const transaction of transactions) transaction.stop();
      transactions.clear();
    }
    this.invites.clear();
    this.answered.clear();
    this.ackCache.clear();
  }

  private refuseMalformed(message: Message, source: Hop, status: number, phrase: string): void {
    this.dropped(phrase, source.address);
    const isAnswerable =
      message.status === 0 &&
      !message.text.startsWith("ACK ") &&
      message.via &&
      message.from &&
      message.to &&
      message.callId &&
      message.sequence < 2 ** 32;
    if (!isAnswerable) return;
    this.reject(message, source, status, NOTHING, { phrase });
    this.user.malformed?.(message, source, status, phrase);
  }

  private receiveRequest(request: Message, source: Hop): void {
    const isAck = request.method === "ACK";
    const key = serverKey(request, isAck ? "INVITE" : request.method);
    const transaction = this.servers.get(key);
    if (isAck) {
      // The ACK of a 2xx belongs to the dialog, even if its sender reused the branch.
      if (!transaction || transaction.status < 300) return this.user.request(request, source);
      transaction.tap?.saw("in", request.text, source);
      return transaction.acknowledge();
    }
    if (transaction) return transaction.repeat();
    const response = this.answered.get(key);
    if (response) {
      const hop = replyHop(request, source);
      this.transmit(response, hop);
      // What is left of the transaction does not say whether its peer is behind NAT.
      if (hop !== source) this.transmit(response, source);
    } else if (response !== undefined) return;
    else if (request.method === "CANCEL") this.receiveCancel(request, source);
    else this.receiveNew(request, source);
  }

  private receiveNew(request: Message, source: Hop): void {
    const merging = mergeKey(request);
    const first = merging ? this.invites.get(merging) : undefined;
    // After a failure, a proxy may well try us again.
    if (!first || first.status >= 300) return this.user.request(request, source);
    this.reject(request, source, 482, NOTHING, { isBehindNat: first.destination === first.source });
  }

  /** §9.2. */
  private receiveCancel(cancel: Message, source: Hop): void {
    const key = serverKey(cancel, "INVITE");
    const invite = this.servers.get(key);
    if (!invite || invite.source.address !== source.address)
      return this.reject(cancel, source, !invite && this.answered.get(key) !== undefined ? 200 : 481);
    this.accept(cancel, source, invite.tap, invite.destination === invite.source).respond(200, NOTHING, invite.tag);
    if (invite.status === 0) invite.onCancel?.(cancel);
  }

  receiveResponse(response: Message, source: Hop): void {
    const { branch, method, status, toTag } = response;
    const transaction = this.clients.get(method === "CANCEL" ? `${branch} CANCEL` : branch);
    if (transaction)
      return transaction.method === method
        ? transaction.receive(response)
        : this.dropped("a response names another method", source.address);
    const completed = method === "INVITE" && status >= 200 ? this.ackCache.get(branch) : undefined;
    const ack = completed?.acks.find(({ tag }) => tag === toTag);
    if (ack?.text) this.transmit(ack.text, ack.hop);
    else if (completed && !ack && status < 300 && completed.acks.length < MOST_FORKS)
      this.turnAway(response, completed);
  }

  /** A 2xx that nobody wants, from a second fork or after we gave up, is acknowledged and hung up (§13.2.2.4). */
  private turnAway(response: Message, { hop, hadOffer, isBehindNat }: CompletedInvite): void {
    const dialog = Dialog.calling(response, hop, isBehindNat);
    const ack = dialog.request("ACK", { body: hadOffer ? "" : decline(sdpOf(response)) }, response.sequence);
    const text = composeRequest(ack, dialog.nextHop, newBranch());
    this.ackCache.acknowledge(response.branch, { tag: response.toTag, text, hop: dialog.nextHop });
    this.transmit(text, dialog.nextHop);
    // The early dialog may have used further numbers, for PRACK or UPDATE.
    this.send(dialog.request("BYE", NOTHING, response.sequence + 100), dialog.nextHop, UNHEEDED);
  }
}
