/** Dialogs (RFC 3261 §12). */
import { isIP } from "node:net";
import { canonical } from "../util/addresses.js";
import { NOTHING, type Content, type OutgoingRequest } from "./compose.js";
import type { Message } from "./message.js";
import { OfferAnswer, type Descriptions } from "./offer-answer.js";
import { parameter } from "./syntax.js";
import { defaultPort, type Hop } from "./transport/transport.js";
import { parseAddress, parseUri } from "./uri.js";

/** Plain data, so that it can be saved across a restart. */
export interface DialogState extends Descriptions {
  readonly callId: string;
  /** Whole From or To values, tags included. */
  readonly local: string;
  readonly remote: string;
  readonly localTag: string;
  readonly remoteTag: string;
  /** The far end began it. */
  readonly isInbound: boolean;
  target: string;
  routes: readonly string[];
  localSequence: number;
  remoteSequence: number;
}

function contactOf(message: Message): string | undefined {
  const contact = message.get("contact");
  const uri = contact === undefined ? "" : parseAddress(contact).uri;
  return /^sips?:[^\s<>"]+$/i.test(uri) ? uri : undefined;
}

export class Dialog {
  /** The RSeq of the last reliable provisional response (RFC 3262 §4). */
  lastReliable: number | undefined;
  readonly offerAnswer: OfferAnswer;
  private hop: Hop | undefined;

  /** `peer` is where the far end's packets come from. If it is behind NAT, ours go there too, whatever it says. */
  constructor(
    readonly state: DialogState,
    public peer: Hop,
    readonly isBehindNat: boolean,
  ) {
    this.offerAnswer = new OfferAnswer(state);
  }

  /** §12.1.1. */
  static answering(request: Message, localTag: string, source: Hop, isBehindNat: boolean): Dialog {
    const { callId, from: remote, fromTag: remoteTag, to, sequence } = request;
    const target = contactOf(request) ?? parseAddress(remote).uri;
    const routes = request.all("record-route");
    const local = `${to};tag=${localTag}`;
    const state = {
      callId,
      local,
      remote,
      localTag,
      remoteTag,
      target,
      routes,
      isInbound: true,
      localSequence: 0,
      remoteSequence: sequence,
      remoteSdp: "",
      localSdp: "",
    };
    return new Dialog(state, source, isBehindNat);
  }

  /** §12.1.2. */
  static calling(response: Message, peer: Hop, isBehindNat: boolean): Dialog {
    const { callId, from: local, to: remote, fromTag: localTag, toTag: remoteTag, sequence } = response;
    const target = contactOf(response) ?? parseAddress(remote).uri;
    const routes = response.all("record-route").toReversed();
    const state = {
      callId,
      local,
      remote,
      localTag,
      remoteTag,
      target,
      routes,
      isInbound: false,
      localSequence: sequence,
      remoteSequence: -1,
      remoteSdp: "",
      localSdp: "",
    };
    return new Dialog(state, peer, isBehindNat);
  }

  /** A 2xx sets the route set of an early dialog anew (§13.2.2.4). */
  confirm(response: Message): void {
    this.state.routes = response.all("record-route").toReversed();
    this.refreshTarget(response);
  }

  /** §12.2: by a re-INVITE or UPDATE, or by the 2xx to ours. */
  refreshTarget(message: Message): void {
    this.state.target = contactOf(message) ?? this.state.target;
    this.hop = undefined;
  }

  /** A NAT binding or a connection can be replaced in the middle of a call. Returns whether `source` shows that. */
  follow(source: Hop): boolean {
    const { peer } = this;
    const isSameHost = source.address === peer.address;
    const hasMoved = this.isBehindNat
      ? !isSameHost || source.port !== peer.port
      : isSameHost && this.state.isInbound && source.flow !== peer.flow;
    if (!hasMoved || source.listener !== peer.listener) return false;
    this.peer = { ...source, serverName: peer.serverName };
    this.hop = undefined;
    return true;
  }

  /** §12.2.1.1. An ACK gives the `sequence` of its INVITE. */
  request(method: string, content: Content = NOTHING, sequence = ++this.state.localSequence): OutgoingRequest {
    const { callId, local, remote, target } = this.state;
    let uri = target;
    let routes = this.state.routes;
    const first = routes[0] === undefined ? undefined : parseAddress(routes[0]).uri;
    // A strict router expects itself in the Request-URI.
    if (first !== undefined && parameter(parseUri(first)?.parameters ?? ";lr", "lr") === undefined) {
      uri = first;
      routes = [...routes.slice(1), `<${target}>`];
    }
    let lines = "";
    for (const route of routes) lines += `Route: ${route}\r\n`;
    return { method, uri, from: local, to: remote, callId, sequence, routes: lines, content };
  }

  /**
   * The first route or else the target. A host name, or another transport or address family than the dialog's, is
   * reached through the peer, which named it and so knows the way.
   */
  get nextHop(): Hop {
    return (this.hop ??= this.isBehindNat ? this.peer : this.locate());
  }

  private locate(): Hop {
    const { peer } = this;
    const { listener, flow } = peer;
    const [first] = this.state.routes;
    const uri = parseUri(first === undefined ? this.state.target : parseAddress(first).uri);
    if (!uri) return peer;
    const port = uri.port ?? defaultPort(listener.transport);
    if (uri.host === peer.address && port === peer.port) return peer;
    // The port that a connection came from is not one that its peer listens on.
    if (!isIP(uri.host) && this.state.isInbound && listener.transport !== "UDP")
      return { ...peer, port, serverName: uri.host };
    const transport = parameter(uri.parameters, "transport")?.toUpperCase() ?? listener.transport;
    if (isIP(uri.host) !== isIP(listener.address) || (transport === "UDP") !== (listener.transport === "UDP"))
      return peer;
    const address = canonical(uri.host);
    return { listener, address, port, flow, serverName: address === peer.address ? peer.serverName : undefined };
  }
}
