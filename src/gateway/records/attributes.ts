/** A call record as the attributes of an Accounting-Request. */
import type { Definition } from "../../../schemas/radius.js";
import { timeFormat, type TimeSettings } from "../../cdr/times.js";
import { spacedId, VARIABLES, type LegRecord, type Value, type VariableName } from "../../cdr/variables.js";
import { STANDARD_DICTIONARY } from "../../radius/client.js";
import { encodeAttribute } from "../../radius/dictionary.js";
import { textOf, type Json } from "../../util/json.js";

/** What RADIUS knows of a leg beyond its record. */
export interface Authorized {
  readonly sessionId: string;
  /** That of a leg that a transfer made. */
  readonly conferenceId: string;
  /** These two are from its Access-Accept. */
  readonly classes: Json | undefined;
  readonly userName: string;
}

export type AccountingAttributes = (record: LegRecord, authorized: Authorized) => Buffer;
type Read = (record: LegRecord, authorized: Authorized) => Value;

/** What the header, our identity and Acct-Delay-Time leave of the 4096 bytes of a packet. */
const MOST_BYTES = 3790;
const MOST_CLASSES = 4;

// As Cisco gateways write it, which is what billing systems parse.
const CISCO_TIME = "%T.@m %Z %a %b %d %Y";

function terminateCause({ source, cause, answeredAt }: LegRecord): Value {
  if (!cause) return undefined;
  if (cause.name === "sync_drop") return "NAS-Reboot";
  if (source === "TermInd" || source === "JoinedLink") return "User-Request";
  if (answeredAt === 0) return "Service-Unavailable";
  return cause.name === "recovery_on_timer_expiry" ? "Session-Timeout" : "NAS-Request";
}

/** What billing needs is first: should a caller's text fill the packet, it is the rest that is left out. */
const SOURCES: Readonly<Record<string, VariableName | Read>> = {
  "Acct-Status-Type": "StatusType",
  "Acct-Session-Time": (record) => (record.status === "Start" ? undefined : VARIABLES.CallDuration.read(record)),
  "Acct-Terminate-Cause": terminateCause,
  "Event-Timestamp": (record) => Math.floor(record.time / 1000),
  // RFC 2865 §5.1.
  "User-Name": (record, { userName }) => userName || record.incomingNap,
  "Called-Station-Id": "CalledNumber",
  "Calling-Station-Id": "CallingNumber",
  "Acct-Input-Packets": "Stat:Rtp:Rx:Packets",
  "Acct-Input-Octets": "Stat:Rtp:Rx:VoiceBytes",
  "Acct-Output-Packets": "Stat:Rtp:Tx:Packets",
  "Acct-Output-Octets": "Stat:Rtp:Tx:VoiceBytes",
  "Cisco-NAS-Port": "NAP",
  "h323-conf-id": (record, { conferenceId }) => spacedId(conferenceId || record.session),
  "h323-incoming-conf-id": "OriginalSessionId",
  "h323-call-origin": "OriginatorName",
  "h323-call-type": "CallType",
  "h323-setup-time": "StartTime",
  "h323-connect-time": "ConnectedTime",
  "h323-disconnect-time": "EndTime",
  "h323-disconnect-cause": "TerminationCause",
  "release-source": ({ source }) => source && (source === "JoinedLink" ? "connectedLeg" : "localLeg"),
  "call-id": "SipCallId",
  "Cisco-AVPair": (record) => VARIABLES.Emergency.read(record) && "emergency=yes",
  "Telcob-Timestamp": "Timestamp",
  "Telcob-LegId": "LegId",
  "Telcob-LinkId": "LinkId",
  "Telcob-Other-Leg-Id": "OtherLegId",
  "Telcob-ApplicationName": "ApplicationName",
  "Telcob-NAP": "NAP",
  "Telcob-OrginatorName": "OriginatorName",
  "Telcob-Protocol": "Protocol",
  "Telcob-StartTime": "StartTime",
  "Telcob-Alert-Time": "AlertTime",
  "Telcob-ConnectedTime": "ConnectedTime",
  "Telcob-EndTime": "EndTime",
  "Telcob-TerminationCause": "TerminationCause",
  "Telcob-TerminationCauseString": "TerminationCauseString",
  "Telcob-TerminationSource": "TerminationSource",
  "Telcob-OriginalCause": "OriginalCause",
  "Telcob-CustomCdrValue": "CustomCdrValue",
  "Telcob-CollectedDigits": "CollectedDigits",
  "Telcob-CallingNumber": "CallingNumber",
  "Telcob-CalledNumber": "CalledNumber",
  "Telcob-Calling-Presentation": "CallingPresentation",
  "Telcob-CallingSubscriberNumber": "CallingSubscriberNumber",
  "Telcob-Redirecting-Number": "RedirectingNumber",
  "Telcob-Original-Called-Number": "OriginalCalledNumber",
  "Telcob-LocalSipIP": "LocalSipIP",
  "Telcob-LocalSipPort": "LocalSipPort",
  "Telcob-RemoteSipIP": "RemoteSipIP",
  "Telcob-RemoteSipPort": "RemoteSipPort",
  "Telcob-Codec": "Codec",
  "Telcob-LocalMediaIP": "LocalMediaIP",
  "Telcob-LocalMediaPort": "LocalMediaPort",
  "Telcob-LocalMediaInfo": "LocalMediaInfo",
  "Telcob-RemoteMediaIP": "RemoteMediaIP",
  "Telcob-RemoteMediaPort": "RemoteMediaPort",
  "Telcob-RemoteMediaInfo": "RemoteMediaInfo",
  "Telcob-MosIngress": "Stat:MOS:Ingress",
  "Telcob-MosEgress": "Stat:MOS:Egress",
  "Telcob-RtpRxPackets": "Stat:Rtp:Rx:Packets",
  "Telcob-RtpRxVoiceBytes": "Stat:Rtp:Rx:VoiceBytes",
  "Telcob-RtpRxErrors": "Stat:Rtp:Rx:Errors",
  "Telcob-RtpRxLostPackets": "Stat:Rtp:Rx:Error:LostPackets",
  "Telcob-RtpTxPackets": "Stat:Rtp:Tx:Packets",
  "Telcob-RtpTxErrors": "Stat:Rtp:Tx:Errors",
  "Telcob-RtpTxLostPackets": "Stat:Rtp:Tx:Error:LostPackets",
  "Telcob-RtcpJitter": "Stat:Rtcp:Jitter",
};

function readerOf(name: VariableName, showTime: (time: number) => string): Read {
  const variable = VARIABLES[name];
  return variable.kind === "time" ? (record) => showTime(variable.read(record)) : variable.read;
}

interface Field {
  readonly definition: Definition;
  readonly read: Read;
}

/** Compiled once for each plan. */
export function accountingAttributes({ time_format: pattern, time_zone: zone }: TimeSettings): AccountingAttributes {
  const showTime = timeFormat(pattern || CISCO_TIME, zone);
  const fields = Object.entries(SOURCES).map(([name, source]) => ({
    definition: STANDARD_DICTIONARY.definition(name),
    read: typeof source === "string" ? readerOf(source, showTime) : source,
  }));
  return (record, authorized) => encode(fields, record, authorized);
}

/** What is empty or does not fit its type, such as an IPv6 address in an IPv4 attribute, is left out. */
function encode(fields: readonly Field[], record: LegRecord, authorized: Authorized): Buffer {
  const { sessionId, classes } = authorized;
  const first = STANDARD_DICTIONARY.encode({
    "Acct-Session-Id": sessionId,
    Class: classes ? [classes].flat().slice(0, MOST_CLASSES).map(textOf) : [],
  });
  const parts = [first];
  let size = first.length;
  for (const { definition, read } of fields) {
    const value = read(record, authorized) ?? "";
    const bytes = value === "" ? undefined : encodeAttribute(definition, value);
    if (!bytes || size + bytes.length > MOST_BYTES) continue;
    parts.push(bytes);
    size += bytes.length;
  }
  return Buffer.concat(parts, size);
}
