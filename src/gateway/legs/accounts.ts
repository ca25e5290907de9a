/** Whom a leg is billed to. A redirection or a transfer is routed and authorized anew, so its leg has its own account. */
import type { Decision } from "../../routing/types.js";
import { objectOf, type JsonObject } from "../../util/json.js";
import type { Leg } from "../model.js";

/** For the legs of a decision on a call from `nap`. It has only what takes the place of the call's own. */
export function accountOf({ params }: Decision, nap: string): JsonObject {
  const { result, Class: classes = [] } = objectOf(params.authorization);
  return {
    incoming_nap: nap,
    ...(result === "accept" && { radius_class: classes }),
    CustomCdrValue: objectOf(params.bridge).CustomCdrValue,
  };
}

/** Accounts are kept in the call's notes, since those outlast a restart. */
export function setAccount({ call, id }: Leg, account: JsonObject | undefined): void {
  const others = Object.entries(objectOf(call.notes.leg_accounts)).filter(([key]) => key !== String(id));
  call.notes.leg_accounts = { ...Object.fromEntries(others), ...(account && { [id]: account }) };
}

export function ownAccount({ call, id }: Leg): JsonObject {
  return objectOf(call.notes.leg_accounts && objectOf(call.notes.leg_accounts)[id]);
}
