/** The gateway's settings for several nodes, and what a node's runtime exchanges with the others. */
import { group, reference, texts } from "./kit.js";

export const clusterSettings = group("For several nodes that act as one gateway.", {
  dispatchers: texts(
    "host-port",
    "Load balancers in front of the nodes, as address or address:port. Their Trunkline-Source header says which NAP a request is from.",
    { maxItems: 32 },
  ),
  transport_server: reference(
    "sip_stacks/*/sip_transport_servers",
    "UDP listener on which nodes pass each other the messages of registered phones. Empty is the first UDP listener.",
  ),
});

/** The input of the operation `cluster_offer`, which begins each round. */
export interface OfferRequest {
  /** The same on every node. */
  readonly secret: string;
  /** How many systems there are, running or not. */
  readonly systems: number;
  /** Without the database there is no round, and no offer. */
  readonly isConnected: boolean;
  /** The `epoch` of the offers that the database has all of, if any. */
  readonly epoch: string | undefined;
}

export interface RegistrationChange {
  /** The same for one contact of one user. */
  readonly id: string;
  /** JSON text, or null if the registration has ended. */
  readonly binding: string | null;
  /** In milliseconds. */
  readonly lifetime: number;
}

/** What a node tells the others. */
export interface Offer {
  /** Within one epoch, each change is offered once. A new one starts over, with every registration. */
  readonly epoch: string;
  /** JSON text: its claims on limits, and its listeners. */
  readonly state: string;
  readonly sharesRegistrations: boolean;
  readonly changes: readonly RegistrationChange[];
  /** No further changes wait. */
  readonly isComplete: boolean;
}

/** The input of the operation `cluster_settle`: what the others had offered, as read after our offer was stored. */
export interface Settlement {
  readonly nodes: readonly { readonly name: string; readonly state: string }[];
  readonly changes: readonly (RegistrationChange & { readonly node: string })[];
}
