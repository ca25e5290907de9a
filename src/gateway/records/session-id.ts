/** A leg's Acct-Session-Id, which must be the same in all its records (RFC 2866 §5.5). */
import { legName } from "../../cdr/variables.js";
import type { Leg } from "../model.js";

/** Call it at each answer. The call's notes outlast a restart. */
export function noteSessionId({ call, answeredAt }: Leg): void {
  call.notes.unique_ids_since ??= answeredAt;
}

/** A leg's id has only 32 bits, so the call's 128 random bits make it unique across runs and nodes. */
export function sessionIdOf({ call, id, answeredAt }: Leg): string {
  // Release 0.1.0 left no note, and sent the Start of a leg that it answered with the leg's id alone.
  const isOld = answeredAt !== 0 && answeredAt < Number(call.notes.unique_ids_since ?? Infinity);
  return isOld ? legName(id) : `${legName(id)}-${call.id}`;
}
