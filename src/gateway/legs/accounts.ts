/** Whom a leg is billed to. A redirection or a transfer is routed and authorized anew, so its leg has its own account. */
import type { Decision } from "../../routing/types.js";
import { objectOf, textOf, type Json, type JsonObject } from "../../util/json.js";
import type { Leg } from "../model.js";

/** What an Access-Accept asks of accounting. */
export function termsOf(accept: JsonObject): JsonObject {
  const first = (name: string) => textOf([accept[name]].flat()[0]);
  return {
    radius_class: accept.Class ?? [],
    radius_user_name: first("User-Name"),
    radius_interim_seconds: Number(first("Acct-Interim-Interval")) || 0,
  };
}

/** For the legs of a decision on a call from `nap`. It has only what takes the place of the call's own. */
export function accountOf({ params }: Decision, nap: string): JsonObject {
  const authorization = objectOf(params.authorization);
  return {
    incoming_nap: nap,
    ...(authorization.result === "accept" && termsOf(authorization)),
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

/** One of `termsOf`, from the leg's own authorization or else the call's. */
export const termOf = (leg: Leg, key: `radius_${"class" | "user_name" | "interim_seconds"}`): Json | undefined =>
  ownAccount(leg)[key] ?? leg.call.notes[key];
