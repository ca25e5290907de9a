/** Tells a leg who forwarded the call, in the header that its profile names. */
import type { Field } from "../../sip/message.js";
import { line, split } from "../../sip/syntax.js";
import { switchOf, textOf, type JsonObject } from "../../util/json.js";
import type { Leg } from "../model.js";
import { anonymousIfPrivate, isOnlyDiversions, withDiversions, type Diversion } from "./history-info.js";
import { named, ownHostOn, uriFor } from "./uris.js";
import { isRestricted } from "./withheld.js";
import { ANONYMOUS_URI, DIVERSION_REASONS } from "./words.js";

/** Latest first, from the redirecting_number and original_called_number in `values`. */
function diversionsOf(values: JsonObject, to: Leg): Diversion[] {
  const keys = ["redirecting_number", "original_called_number"].filter((key) => textOf(values[key]) !== "");
  if (values.redirecting_number === values.original_called_number) keys.splice(1);
  return keys.map((key) => {
    const isPrivate = isRestricted(values[`${key}_presentation`]);
    return {
      uri: isPrivate && !to.isTrusted ? ANONYMOUS_URI : uriFor("sip", textOf(values[key]), "", ownHostOn(to), ""),
      reason: DIVERSION_REASONS.sip(textOf(values[`${key}_reason`]) || "unknown"),
      counter: textOf(values[`${key}_counter`]),
      isPrivate,
    };
  });
}

const diversionLine = ({ uri, reason, counter, isPrivate }: Diversion) =>
  line(
    "Diversion",
    `<${uri}>${named("reason", reason)}${named("counter", counter)}${isPrivate ? ";privacy=full" : ""}`,
  );

function historyLine(entries: readonly string[], { isTrusted }: Leg): string {
  if (entries.length === 0) return "";
  return line("History-Info", (isTrusted ? entries : entries.map(anonymousIfPrivate)).join(", "));
}

/** `target` is the URI that the call is forwarded to. `entries` are those of a History-Info that is being passed on. */
export function diversionLines(values: JsonObject, to: Leg, target: string, entries: readonly string[] = []): string {
  const diversions = diversionsOf(values, to);
  if (to.profile.settings.diversion_header === "History-Info")
    return historyLine(withDiversions(entries, diversions.toReversed(), target), to);
  // Once it has been turned into Diversion, a History-Info that says no more is left out (RFC 7544 §3.5).
  const isConverted = values.diversion_header === "History-Info" && isOnlyDiversions(entries);
  return diversions.map(diversionLine).join("") + (isConverted ? "" : historyLine(entries, to));
}

/** For a leg's INVITE, whose further headers are `fields`. */
export function inviteDiversionLines(leg: Leg, uri: string, fields: readonly Field[]): string {
  const { params } = leg;
  if (fields.length === 0 && !params.redirecting_number && !params.original_called_number) return "";
  const entries = fields.flatMap(({ key, value }) => (key === "history-info" ? split(value, ",") : []));
  if (switchOf(params.redirecting_number_forward_enabled) === false) return historyLine(entries, leg);
  return diversionLines(params, leg, uri, entries);
}
