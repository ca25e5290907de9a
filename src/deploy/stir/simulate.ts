import type { NapStirShaken } from "../../../schemas/stir-shaken.js";
import { STIR_RESULTS } from "../../routing/filters/stir-shaken.js";
import { stirRefusal } from "../../routing/stir-refusal.js";
import type { CallParams, Decision } from "../../routing/types.js";
import { textOf } from "../../util/json.js";
import { quote } from "../../util/words.js";

/** What becomes of a described call from a NAP that verifies. Its result is given, since nothing is fetched. */
export function afterVerification(settings: NapStirShaken, call: Readonly<CallParams>, decision: Decision): Decision {
  const result = textOf(call.stir_result);
  const explanation = [...decision.explanation];
  let { fault } = decision;
  if (result === "") explanation.unshift("The call counts as unsigned; give another result in call_params.stir_result");
  else if (!STIR_RESULTS.includes(result)) fault ??= `stir_result ${quote(result)} must be passed, failed or unsigned`;

  const refusal = stirRefusal(settings, call, decision);
  if (!refusal) return { ...decision, explanation, fault };
  explanation.push(`The call is refused, since the NAP's stir_shaken.refuse is ${settings.refuse}`);
  return { ...decision, reason: refusal.name, attempts: [], explanation, fault };
}
