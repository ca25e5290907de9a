/** Routes by the result of STIR/SHAKEN verification. */
import { ATTESTATIONS } from "../../../schemas/stir-shaken.js";
import { textOf } from "../../util/json.js";
import { commaList } from "../../util/words.js";
import { isEmergency } from "../emergency.js";
import type { Candidate, Routing, RoutingFilter } from "../filter.js";

export const STIR_COLUMN = "stir_result";
export const STIR_RESULTS = ["passed", "failed", "unsigned"];
/** What the column may list. */
export const STIR_WORDS = [...STIR_RESULTS, ...ATTESTATIONS];

function fitting(candidates: Candidate[], routing: Routing, result: string, attestation: string): Candidate[] {
  return routing.without(candidates, (route) => {
    const wanted = routing.table.column(route, STIR_COLUMN);
    const fits = (word: string) => word === result || (result === "passed" && word === attestation);
    return wanted !== "" && !commaList(wanted).some(fits) && `its ${STIR_COLUMN} is "${wanted}"`;
  });
}

export const stirShaken: RoutingFilter = {
  name: "stir_shaken",
  after(candidates, routing) {
    const { stir_result: result, stir_attestation: attestation } = routing.call;
    if (!isEmergency(routing.call))
      return fitting(candidates, routing, textOf(result) || "unsigned", textOf(attestation));

    routing.note("An emergency call is routed as if it had attestation A, or else by any route");
    const best = fitting(candidates, routing, "passed", "A");
    return best.length > 0 ? best : candidates;
  },
};
