/** The transport layer's interfaces (RFC 3261 §18). Tests put a network of their own behind them. */

export type TransportName = "UDP" | "TCP" | "TLS";

/** Where a message came from, or is to go. */
export interface Hop {
  readonly listener: Listener;
  readonly address: string;
  readonly port: number;
  /** A connection to use for as long as it is open. */
  readonly flow?: string;
  /** The name that a TLS server has to prove. */
  readonly serverName?: string;
  /** Who sent the request, if it has come through a dispatcher. The hop itself is the dispatcher's. */
  readonly origin?: Origin;
}

export interface Origin {
  readonly transport: TransportName;
  readonly address: string;
  readonly port: number;
}

export interface TlsSettings {
  readonly certificate: string;
  readonly key: string;
  /** Empty trusts the public ones. */
  readonly authorities: readonly string[];
  readonly verifiesServer: boolean;
  readonly requiresClientCertificate: boolean;
  readonly minimumVersion: "TLSv1.2" | "TLSv1.3";
}

/** What can change while a listener stays open. */
export interface ListenerSettings {
  readonly name: string;
  /** The host and port for Via and Contact. */
  readonly sentBy: string;
  readonly longestMessage: number;
  readonly mostConnections: number;
  readonly mostConnectionsPerAddress: number;
  readonly messageTimeout: number;
  readonly tls?: TlsSettings;
}

export interface Binding {
  readonly transport: TransportName;
  readonly address: string;
  readonly port: number;
}

export interface Listener extends Binding {
  readonly settings: ListenerSettings;
  readonly sentBy: string;
  /** Set if it stands for a listener of another node. */
  readonly relay?: {
    /** Must end the Call-ID of whatever is begun through it. */
    readonly callIdSuffix: string;
    /** Ours on the same network, whose address the audio uses. */
    readonly local: Listener;
  };
  configure(settings: ListenerSettings): void;
  /** `failed` is called, later, if the message is known not to have left. */
  send(text: string, hop: Hop, failed?: () => void): void;
  /** The sender is known, so its connection may stay. Any other that we accepted is closed after `messageTimeout`. */
  keep?(source: Hop): void;
  /** How long packets now wait to be read, in milliseconds. */
  lag(): number;
  close(): Promise<void>;
}

export interface Receiver {
  receive(text: string, source: Hop): void;
  /** The start of a message that is past the limit. */
  tooLarge(start: string, source: Hop): void;
  /** Input that was thrown away unread. */
  dropped(reason: string, address: string): void;
}

export interface Dns {
  addresses(host: string): Promise<string[]>;
  srv(name: string): Promise<{ name: string; port: number; priority: number; weight: number }[]>;
  naptr(name: string): Promise<{ service: string; replacement: string; order: number; preference: number }[]>;
}

export interface Network {
  listen(binding: Binding, settings: ListenerSettings, receiver: Receiver): Promise<Listener>;
  /** Its look-ups give an empty list for a name that does not exist, and reject if they cannot tell. */
  dns(servers: readonly string[]): Dns;
}

/** For telling who sent a request. Nothing can be sent to it. */
export const senderOf = (hop: Hop): Hop =>
  hop.origin ? { ...hop, address: hop.origin.address, port: hop.origin.port } : hop;
export const senderTransport = (hop: Hop): TransportName => hop.origin?.transport ?? hop.listener.transport;

export const callIdOn = ({ listener }: Hop, id: string): string => id + (listener.relay?.callIdSuffix ?? "");

export const defaultPort = (transport: TransportName): number => (transport === "TLS" ? 5061 : 5060);
export const bindingKey = ({ transport, address, port }: Binding): string => `${transport} ${address} ${port}`;

/** UDP goes without saying, and so does TLS in a sips URI. */
export const transportParameter = (transport: TransportName, scheme: string): string =>
  transport === "UDP" || scheme === "sips" ? "" : `;transport=${transport.toLowerCase()}`;

/** A Contact URI that leads to this listener. */
export function contactUri({ sentBy, transport }: Listener, user = "", scheme = "sip"): string {
  return `${scheme}:${user === "" ? "" : `${user}@`}${sentBy}${transportParameter(transport, scheme)}`;
}
