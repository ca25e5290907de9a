import { cause } from "../../routing/causes.js";
import { sdpOf } from "../../sip/sdp.js";
import { parameter } from "../../sip/syntax.js";
import { parseAddress } from "../../sip/uri.js";
import { textOf } from "../../util/json.js";
import type { Behaviour } from "../model.js";
import { DIVERSION_REASONS } from "../parameters/words.js";

/** Ends a call that the far end forwards, if routing set `bridge.diversion`. */
export const diversionControl: Behaviour = {
  name: "diversion_control",
  on(event, call) {
    const { diversion: mode, diversion_reason: reasons } = call.bridge;
    if (event.type !== "progress" || (mode !== "not_allowed" && mode !== "not_allowed_w_early_media")) return;
    const { response } = event;
    const [header] = response.all("diversion");
    if ((header === undefined && response.status !== 181) || (mode !== "not_allowed" && sdpOf(response) === "")) return;
    const reason = DIVERSION_REASONS.script(parameter(parseAddress(header ?? "").parameters, "reason") ?? "unknown");
    const barred = [reasons ?? "*"].flat().map((each) => DIVERSION_REASONS.sip(textOf(each)));
    if (!barred.includes("*") && !barred.includes(DIVERSION_REASONS.sip(reason))) return;
    call.hangUp(cause("call_divert_is_not_allowed"));
    return "consume";
  },
};
