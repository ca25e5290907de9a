/**
 * Lets a node use another's listeners. A phone behind NAT, or on a connection, can only be reached from the socket that
 * it registered at. The call stays on the node that routed it, and the phone's node passes its messages on unchanged.
 */
import { isIP } from "node:net";
import { randomId } from "../../sip/compose.js";
import { parseMessage } from "../../sip/message.js";
import { bindingKey, type Hop, type Listener, type ListenerSettings } from "../../sip/transport/transport.js";
import { isWildcard, splitHostPort } from "../../util/addresses.js";
import { BoundedMap, obtain } from "../../util/maps.js";
import type { Core } from "../model.js";
import { CALL_ID_MARK, callIdSuffixOf, NodeDirectory, type NodeAddresses } from "./directory.js";
import { LINK_PREFIX, NodeLink } from "./node-link.js";

/** A hop of the node that has the socket. `listener` is a bindingKey. */
export type PlainHop = Omit<Hop, "listener" | "origin"> & { readonly listener: string };

type Body =
  /** To put on the wire. If that fails, `receipt` is sent back. */
  | { readonly kind: "out"; readonly hop: PlainHop; readonly text: string; readonly receipt?: string }
  | { readonly kind: "in"; readonly hop: PlainHop; readonly text: string }
  | { readonly kind: "failed"; readonly receipt: string };

const MOST_RECEIPTS = 1000;
const MOST_LISTENERS = 4096;

export const plainHop = ({ listener, address, port, flow }: Hop): PlainHop => ({
  listener: bindingKey(listener),
  address,
  port,
  flow,
});

export class Relay {
  readonly directory: NodeDirectory;
  readonly link: NodeLink<Body>;
  private own: readonly Listener[] = [];
  /** The one of `own` that nodes talk on. */
  private socket: Listener | undefined;
  private readonly remote = new BoundedMap<string, Listener>(MOST_LISTENERS);
  private readonly receipts = new BoundedMap<string, () => void>(MOST_RECEIPTS);

  constructor(
    private readonly core: Pick<Core, "clock" | "context" | "endpoint">,
    private readonly findOwn: (key: string) => Listener | undefined,
  ) {
    this.directory = new NodeDirectory(core.context);
    this.link = new NodeLink(core.context.system, core.clock, {
      receive: (node, body, source) => this.receive(node, body, source),
      dropped: (reason, address) => core.endpoint.dropped(reason, address),
    });
  }

  /** Undefined if this node has no address that others could send to. */
  get addresses(): NodeAddresses | undefined {
    const { socket } = this;
    if (!socket) return undefined;
    const advertised = splitHostPort(socket.sentBy);
    const isAnywhere = isWildcard(socket.address);
    if (isAnywhere && isIP(advertised.host) === 0) return undefined;
    return {
      name: this.core.context.system,
      address: isAnywhere ? advertised.host : socket.address,
      port: isAnywhere ? (advertised.port ?? socket.port) : socket.port,
      listeners: this.own.map(({ transport, address, port, sentBy, settings: { name } }) => {
        return { transport, address, port, sentBy, name };
      }),
    };
  }

  /** `wanted` names the listener that nodes talk on, or is empty. */
  configure(listeners: readonly Listener[], wanted: string): void {
    this.own = listeners;
    this.socket = listeners.find(
      ({ transport, settings }) => transport === "UDP" && ["", settings.name].includes(wanted),
    );
  }

  /** Whether the message is another node's affair, and so has been dealt with. */
  takes(text: string, source: Hop): boolean {
    if (text.startsWith(LINK_PREFIX)) {
      this.link.receive(text, source);
      return true;
    }
    if (!text.includes(CALL_ID_MARK) || text.length > source.listener.settings.longestMessage) return false;
    const message = parseMessage(text);
    // A request outside a dialog is a new call, which has to be admitted here.
    const owner = message && (message.status > 0 || message.toTag !== "") && this.directory.ownerOf(message.callId);
    if (owner) this.send(owner.name, { kind: "in", hop: plainHop(source), text });
    return Boolean(owner);
  }

  /** What stands here for a hop of that node. */
  hopAt(node: string, hop: PlainHop): Hop | undefined {
    const listener = this.listenerAt(node, hop.listener);
    return listener && { ...hop, listener };
  }

  /** By the bindingKey of what stands for it here. */
  find(key: string): Listener | undefined {
    return this.directory.all
      .flatMap(({ name, listeners }) => listeners.flatMap((each) => this.listenerAt(name, bindingKey(each)) ?? []))
      .find((listener) => bindingKey(listener) === key);
  }

  private listenerAt(name: string, key: string): Listener | undefined {
    const node = this.directory.named(name);
    const described = node?.listeners.find((each) => bindingKey(each) === key);
    const { socket } = this;
    if (!node || !described || !socket) return undefined;
    const { transport, port, sentBy } = described;
    // Every node may listen on 0.0.0.0:5060, and a saved call must tell theirs from ours.
    const address = isWildcard(described.address) ? node.address : described.address;
    const local = this.own.find(({ settings }) => settings.name === described.name) ?? socket;
    const settings: ListenerSettings = { ...local.settings, name: described.name, sentBy };
    return obtain(this.remote, `${key} ${address} ${sentBy} ${bindingKey(local)} ${name}`, () => ({
      transport,
      address,
      port,
      sentBy,
      settings,
      relay: { callIdSuffix: callIdSuffixOf(this.core.context.system), local },
      send: (text, hop, failed) => this.sendThrough(name, { ...plainHop(hop), listener: key }, text, failed),
      configure: () => undefined,
      lag: () => 0,
      close: () => Promise.resolve(),
    }));
  }

  private sendThrough(node: string, hop: PlainHop, text: string, failed?: () => void): void {
    const receipt = randomId(8);
    if (failed) this.receipts.set(receipt, failed);
    this.send(node, { kind: "out", hop, text, receipt: failed && receipt }, failed);
  }

  private send(name: string, body: Body, failed?: () => void): void {
    const node = this.directory.named(name);
    if (node && this.socket)
      this.link.send(name, { listener: this.socket, address: node.address, port: node.port }, body, failed);
    else if (failed) this.core.clock.soon(failed);
  }

  private receive(node: string, body: Body, source: Hop): void {
    // A node that has just started may call before the database has told us of it.
    if (!this.directory.named(node))
      this.directory.update({ name: node, address: source.address, port: source.port, listeners: [] });
    if (body.kind === "failed") return this.receipts.get(body.receipt)?.();
    if (body.kind === "in") {
      const hop = this.hopAt(node, body.hop);
      return hop && this.core.endpoint.receive(body.text, hop);
    }
    const { hop, text, receipt } = body;
    const failed = () => void (receipt && this.send(node, { kind: "failed", receipt }));
    const listener = this.findOwn(hop.listener);
    // A call that was taken up after a restart no longer knows its connection.
    const flow = hop.flow ?? `from ${hop.address} ${hop.port}`;
    if (listener) listener.send(text, { ...hop, listener, flow }, failed);
    else failed();
  }
}
