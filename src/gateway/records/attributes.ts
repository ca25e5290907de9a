/** A call record as the attributes of an Accounting-Request. */
import { timeFormat } from "../../cdr/times.js";
import { VARIABLES, type LegRecord, type Value, type VariableName } from "../../cdr/variables.js";
import { STANDARD_DICTIONARY } from "../../radius/client.js";
import { encodeAttribute } from "../../radius/dictionary.js";
import { textOf, type Json } from "../../util/json.js";

type Read = (record: LegRecord) => Value;

/** What the header, our identity and Acct-Delay-Time leave of the 4096 bytes of a packet. */
const MOST_BYTES = 3790;
const MOST_CLASSES = 4;

// As Cisco gateways write it, which is what billing systems parse.
const ciscoTime = timeFormat("%T.@m %Z %a %b %d %Y");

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
  "User-Name": "IncomingNAP",
  "Called-Station-Id": "CalledNumber",
  "Calling-Station-Id": "CallingNumber",
  "Acct-Input-Packets": "Stat:Rtp:Rx:Packets",
  "Acct-Input-Octets": "Stat:Rtp:Rx:VoiceBytes",
  "Acct-Output-Packets": "Stat:Rtp:Tx:Packets",
  "Acct-Output-Octets": "Stat:Rtp:Tx:VoiceBytes",
  "Cisco-NAS-Port": "NAP",
  "h323-conf-id": "SessionId",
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

function readerOf(name: VariableName): Read {
  const variable = VARIABLES[name];
  return variable.kind === "time" ? (record) => ciscoTime(variable.read(record)) : variable.read;
}

const FIELDS = Object.entries(SOURCES).map(([name, source]) => ({
  definition: STANDARD_DICTIONARY.definition(name),
  read: typeof source === "string" ? readerOf(source) : source,
}));

/** What is empty or does not fit its type, such as an IPv6 address in an IPv4 attribute, is left out. */
export function accountingAttributes(record: LegRecord, sessionId: string, classes: Json | undefined): Buffer {
  const first = STANDARD_DICTIONARY.encode({
    "Acct-Session-Id": sessionId,
    Class: classes ? [classes].flat().slice(0, MOST_CLASSES).map(textOf) : [],
  });
  const parts = [first];
  let size = first.length;
  for (const { definition, read } of FIELDS) {
    const value = read(record) ?? "";
    const bytes = value === "" ? undefined : encodeAttribute(definition, value);
    if (!bytes || size + bytes.length > MOST_BYTES) continue;
    parts.push(bytes);
    size += bytes.length;
  }
  return Buffer.concat(parts, size);
}
