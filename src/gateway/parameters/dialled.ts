/** Numbers that routing has written as user@host. */
import type { CallParams } from "../../routing/types.js";
import { bracketed, joinHostPort, splitHostPort } from "../../util/addresses.js";
import { complaintOf } from "../../util/failure.js";
import { textOf } from "../../util/json.js";

export interface Dialled {
  /** With only the user part in `called` and `calling`. */
  readonly call: CallParams;
  readonly calledHost?: string;
  readonly callingHost?: string;
}

/** `sources` are what a peer sent. An @ that may be from them stays text, or a caller could choose the host. */
function splitAddress(address: string, sources: readonly unknown[]): { user: string; host: string } | undefined {
  const [, user, place] = /^(?:sips?:)?([^@]+)@([^@]+)$/.exec(address) ?? [];
  if (user === undefined || place === undefined) return undefined;
  if (sources.some((source) => textOf(source).includes("@")) || complaintOf(() => splitHostPort(place)))
    return undefined;
  const { host, port } = splitHostPort(place);
  return { user, host: port === undefined ? bracketed(host) : joinHostPort(host, port) };
}

export function dialledOf(call: CallParams, original: CallParams | undefined): Dialled {
  if (!call.called.includes("@") && !call.calling.includes("@")) return { call };
  const sources = [original?.called, original?.calling, original?.private_address, call.request_uri_user];
  const called = splitAddress(call.called, sources);
  const calling = splitAddress(call.calling, sources);
  return {
    call: { ...call, called: called?.user ?? call.called, calling: calling?.user ?? call.calling },
    calledHost: called?.host,
    callingHost: calling?.host,
  };
}
