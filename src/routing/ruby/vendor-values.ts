/** Under vendor_script_values: a job as the vendor's scripts expect it, and the way back. ruby/trunkline/vendor.rb does the rest. */
import type { Gateway } from "../../../schemas/gateway.js";
import { equal, listOf, objectOf, switchOf, textOf, type JsonObject, type MutableJson } from "../../util/json.js";
import type { CallParams } from "../types.js";
import type { Job, ScriptDecision } from "./protocol.js";

const VERSION = " SIP/2.0";
const NO_REDIRECTION = { index: "0", source_indexes: "nil" };

/** The first value of a User-to-User header: its data, and its parameters (RFC 7433 §4.1). */
const UUI = /^\s*(?:"((?:[^"\\]|\\.)*)"|([^;,\s]*))\s*([^,]*)/;
const ENCODING = /;\s*encoding\s*=\s*([^;\s]*)/i;

/** In hex, since JSON has no place for bytes. Data in any other encoding is taken as its own text. */
function bytesOf(header: string): string {
  const [, quoted, bare = "", parameters = ""] = UUI.exec(header) ?? [];
  const data = quoted ?? bare;
  const isHex = (ENCODING.exec(parameters)?.[1] ?? "hex").toLowerCase() === "hex" && /^([\da-f]{2})*$/i.test(data);
  return isHex ? data.toLowerCase() : Buffer.from(data).toString("hex");
}

/** New data keeps the purpose and the content of the header that came. */
function headerOf(hex: string, original: string): string {
  const parameters = (UUI.exec(original)?.[3] ?? "").replace(ENCODING, "");
  return hex === "" ? "" : `${hex};encoding=hex${parameters}`;
}

const withBytes = (values: JsonObject) =>
  values.uui === undefined ? values : { ...values, uui: bytesOf(textOf(values.uui)) };

const asTexts = (values: JsonObject) =>
  Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) => (value === undefined ? [] : [[key, textOf(value)] as const])),
  );

function contactsOf({ list, ...others }: JsonObject): JsonObject {
  const contacts = listOf(list)
    .map(objectOf)
    .map((contact, at) => ({
      sip_uri: "",
      raw_data: "",
      expiration: "3600",
      ...asTexts(contact),
      is_number_ported: switchOf(contact.is_number_ported) ? "1" : "0",
      // The first stands for the call as it came in, which no Contact named.
      ...(at === 0 && contact.raw_data === undefined && { sip_uri: "" }),
    }));
  return { ...NO_REDIRECTION, ...asTexts(others), ...(list !== undefined && { list: contacts }) };
}

function vendorCall(call: CallParams): CallParams {
  const uri = textOf(call.request_uri);
  const subscriber = call.private_address !== undefined && {
    calling_subscriber: call.private_address,
    calling_subscriber_presentation: call.calling_presentation,
    calling_subscriber_screening: call.calling_screening,
  };
  return {
    sip_header: "",
    request_uri_forward_enabled: false,
    ...subscriber,
    ...call,
    ...(uri !== "" && !uri.endsWith(VERSION) && { request_uri: uri + VERSION }),
  };
}

/** Undoes each difference between `original` and `shown` that the script has left as it was. */
function restore(result: MutableJson, shown: JsonObject, original: JsonObject): void {
  for (const key in shown) {
    if (shown[key] === original[key] || !equal(result[key], shown[key])) continue;
    if (original[key] === undefined) delete result[key];
    else result[key] = original[key];
  }
}

export class VendorView {
  readonly call: CallParams;
  readonly params: JsonObject;

  constructor(
    private readonly job: Pick<Job, "call" | "params">,
    settings: Gateway,
  ) {
    const { call, params } = job;
    this.call = vendorCall(call);
    this.params = {
      ...params,
      bridge: { uui_forward_enabled: settings.forward_uui, ...withBytes(objectOf(params.bridge)) },
      contacts: contactsOf(objectOf(params.contacts)),
      transfer: params.transfer && withBytes(objectOf(params.transfer)),
    };
  }

  /** The script's params as the gateway and its filters read them: to those, any `contacts` is a redirection. */
  ownParams({ bridge: given, ...others }: JsonObject): JsonObject {
    const { contacts, transfer } = this.job.params;
    const original = objectOf(this.job.params.bridge);
    const shown = objectOf(this.params.bridge);
    const bridge: MutableJson = { ...objectOf(given) };
    const { uui } = bridge;
    restore(bridge, shown, original);
    if (typeof uui === "string" && uui !== shown.uui) bridge.uui = headerOf(uui, textOf(original.uui));
    return {
      ...others,
      ...(Object.keys(bridge).length > 0 && { bridge }),
      ...(contacts !== undefined && { contacts }),
      ...(transfer !== undefined && { transfer }),
    };
  }

  ownDecision(decision: ScriptDecision): ScriptDecision {
    if (decision.fault !== undefined && decision.attempts.length === 0) return decision;
    return {
      ...decision,
      attempts: decision.attempts.map((attempt) => ({ ...attempt, call: this.ownCall(attempt.call) })),
      call: decision.call && this.ownCall(decision.call),
      params: this.ownParams(decision.params),
    };
  }

  private ownCall(given: CallParams): CallParams {
    const call = { ...given };
    restore(call, this.call, this.job.call);
    const uri = textOf(call.request_uri);
    if (uri.endsWith(VERSION)) call.request_uri = uri.slice(0, -VERSION.length);
    return call;
  }
}
