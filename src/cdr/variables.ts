/** What a call record can say. Text templates and RADIUS accounting both read it from here. */
import { joinHostPort } from "../util/addresses.js";
import { textOf, type JsonObject } from "../util/json.js";

export interface Place {
  readonly address: string;
  readonly port: number;
}

/** What was measured of a leg's audio. */
export interface RecordedMedia extends Partial<Readonly<Record<MediaFigure, number>>> {
  readonly codec?: string;
  readonly localAddress?: string;
  readonly remoteAddress?: string;
}
type MediaFigure =
  | `${"local" | "remote"}Port`
  | `${"received" | "sent"}${"Packets" | "Bytes"}`
  | "lostPackets"
  | "remoteLostPackets"
  | "jitterMilliseconds"
  | `mos${"Ingress" | "Egress"}`;

/** What rate decks make of a leg's length. Amounts are decimal text. */
export interface Charges {
  readonly cost: string | undefined;
  readonly price: string | undefined;
  /** These three go by the price for an incoming leg and by the cost for an outgoing one, where it has both. */
  readonly billedSeconds: number;
  readonly destination: string;
  readonly currency: string;
}

/** One leg at one moment. Times are in milliseconds since 1970, and 0 for what has not happened. */
export interface LegRecord {
  readonly status: "Start" | "Interim-Update" | "Stop";
  readonly time: number;
  /** 128 bits in hex. */
  readonly session: string;
  readonly id: number;
  readonly otherLegId: number;
  readonly isIncoming: boolean;
  readonly nap: string;
  readonly incomingNap: string;
  readonly route: string;
  readonly callId: string;
  readonly startedAt: number;
  readonly alertedAt: number;
  readonly answeredAt: number;
  readonly endedAt: number;
  readonly cause: { readonly code: number; readonly name: string } | undefined;
  /** The cause in the peer's Reason header, if it gave one. */
  readonly originalCause: string | undefined;
  readonly source: "TermInd" | "JoinedLink" | "App" | "Engine" | undefined;
  readonly params: JsonObject;
  readonly local: Place;
  readonly remote: Place;
  readonly media: RecordedMedia | undefined;
  readonly charges?: Charges;
  readonly custom: string;
  readonly digits: string;
}

export type Value = string | number | undefined;

export type Variable =
  | { readonly kind: "time"; readonly read: (record: LegRecord) => number }
  /** Text is anyone's, and has to be escaped. What is plain is ours. */
  | { readonly kind: "text" | "plain"; readonly read: (record: LegRecord) => Value };

const time = (read: (record: LegRecord) => number): Variable => ({ kind: "time", read });
const plain = (read: (record: LegRecord) => Value): Variable => ({ kind: "plain", read });
const text = (read: (record: LegRecord) => Value): Variable => ({ kind: "text", read });
const parameter = (key: string) => text(({ params }) => textOf(params[key]));
const figure = (key: MediaFigure) => plain(({ media }) => media?.[key]);

/** As records and traces both show the id of a leg. */
export const legName = (id: number): string => `0x${id.toString(16).toUpperCase().padStart(8, "0")}`;
export const spacedId = (id: string): string =>
  `${id.slice(0, 8)} ${id.slice(8, 16)} ${id.slice(16, 24)} ${id.slice(24)}`;
const sessionId = plain((record) => spacedId(record.session));
const duration = ({ answeredAt, endedAt, time: now }: LegRecord) =>
  answeredAt === 0 ? 0 : Math.max(0, (endedAt || now) - answeredAt);

function mediaInfo(side: "local" | "remote"): Variable {
  return text(({ media }) => {
    const address = media?.[`${side}Address`];
    return address && `${media.codec ?? ""}@${joinHostPort(address, media[`${side}Port`] ?? 0)}`;
  });
}

const PRESENTATIONS = new Map([
  ["allowed", "Allowed"],
  ["restricted", "Restricted"],
  ["addr_restricted", "AddressRestricted"],
  ["name_restricted", "NameRestricted"],
  ["not_available", "NotAvailable"],
]);

export const VARIABLES = {
  Timestamp: time((record) => record.time),
  StatusType: plain((record) => record.status),
  SessionId: sessionId,
  // The legs that a transfer adds stay in the session that they began in.
  OriginalSessionId: sessionId,
  LinkId: plain((record) => `0x${record.session.slice(0, 8).toUpperCase()}`),
  LegId: plain((record) => legName(record.id)),
  OtherLegId: plain((record) => legName(record.otherLegId)),
  OriginatorName: plain((record) => (record.isIncoming ? "answer" : "originate")),
  ApplicationName: plain(() => "Gateway"),
  Protocol: plain(() => "SIP"),
  CallType: plain(() => "VOIP"),
  NAP: text((record) => record.nap),
  IncomingNAP: text((record) => record.incomingNap),
  Route: text((record) => record.route),
  CallingNumber: parameter("calling"),
  CalledNumber: parameter("called"),
  CallingPresentation: plain(({ params }) => PRESENTATIONS.get(textOf(params.calling_presentation)) ?? "Unspecified"),
  CallingSubscriberNumber: text(({ params }) => textOf(params.calling_subscriber) || textOf(params.private_address)),
  RedirectingNumber: parameter("redirecting_number"),
  OriginalCalledNumber: parameter("original_called_number"),
  PortedNumber: parameter("ported_number"),
  Emergency: plain(({ params }) => (params.emergency === true ? "yes" : undefined)),
  StirResult: parameter("stir_result"),
  StirAttestation: parameter("stir_attestation"),
  StirOriginationId: parameter("stir_origination_id"),
  StirProblem: parameter("stir_problem"),
  SignedAttestation: parameter("signed_attestation"),
  SignedOriginationId: parameter("signed_origination_id"),
  StartTime: time((record) => record.startedAt),
  AlertTime: time((record) => record.alertedAt),
  ConnectedTime: time((record) => record.answeredAt),
  EndTime: time((record) => record.endedAt),
  FreedTime: time((record) => record.endedAt && record.time),
  CallDuration: plain((record) => Math.round(duration(record) / 1000)),
  CallDurationMs: plain(duration),
  BilledSeconds: plain((record) => record.charges?.billedSeconds),
  Cost: plain((record) => record.charges?.cost),
  Price: plain((record) => record.charges?.price),
  Currency: plain((record) => record.charges?.currency),
  Destination: text((record) => record.charges?.destination),
  TerminationCause: plain((record) => record.cause?.code),
  TerminationCauseString: plain((record) => record.cause?.name.toUpperCase()),
  OriginalCause: plain((record) => (record.originalCause ?? record.cause?.name)?.toUpperCase()),
  TerminationSource: plain((record) => record.source),
  SipCallId: text((record) => record.callId),
  LocalSipIP: text((record) => record.local.address),
  LocalSipPort: plain((record) => record.local.port),
  RemoteSipIP: text((record) => record.remote.address),
  RemoteSipPort: plain((record) => record.remote.port),
  CustomCdrValue: text((record) => record.custom),
  CollectedDigits: text((record) => record.digits),
  Codec: text((record) => record.media?.codec),
  LocalMediaIP: text((record) => record.media?.localAddress),
  LocalMediaPort: figure("localPort"),
  LocalMediaInfo: mediaInfo("local"),
  RemoteMediaIP: text((record) => record.media?.remoteAddress),
  RemoteMediaPort: figure("remotePort"),
  RemoteMediaInfo: mediaInfo("remote"),
  "Stat:MOS:Ingress": figure("mosIngress"),
  "Stat:MOS:Egress": figure("mosEgress"),
  "Stat:Rtp:Rx:Packets": figure("receivedPackets"),
  "Stat:Rtp:Rx:VoiceBytes": figure("receivedBytes"),
  "Stat:Rtp:Rx:Errors": figure("lostPackets"),
  "Stat:Rtp:Rx:Error:LostPackets": figure("lostPackets"),
  "Stat:Rtp:Tx:Packets": figure("sentPackets"),
  "Stat:Rtp:Tx:VoiceBytes": figure("sentBytes"),
  "Stat:Rtp:Tx:Errors": figure("remoteLostPackets"),
  "Stat:Rtp:Tx:Error:LostPackets": figure("remoteLostPackets"),
  "Stat:Rtcp:Jitter": figure("jitterMilliseconds"),
};
export type VariableName = keyof typeof VARIABLES;

/** The vendor's variables for circuits and signal processors. A template may name them, and gets nothing. */
export const UNMEASURED = [
  "ChargeIndicator",
  "TrunkName",
  "TimeslotNumber",
  "Stat:Rtp:Rx:VoiceDuration",
  "Stat:Rtp:Tx:VoiceDuration",
  "Stat:Rtp:Tx:Error:ArpFailure",
];
