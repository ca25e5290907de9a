/** Keeps reports from quoting what their reader may not read. */
import type { Attribute } from "../../schemas/kit.js";
import { simulationSchema } from "../../schemas/route-test.js";
import type { Section } from "../../schemas/user-group.js";
import { referredType } from "../tree/references.js";
import { attributeAt, locate } from "../tree/values.js";
import { Failure, type Fault } from "../util/failure.js";
import { may, type Actor } from "./rights.js";

export const HIDDEN = "a section that you may not read";
const HINT = / \(did you mean ".*"\?\)$/;
/** The warnings at a gateway's filters compare its routes, files and NAP columns. */
const FILTERS = /^\/configurations\/[^/]+\/gateways\/gateway\/(filters|routing_script)$/;
const QUOTED_AT_FILTERS: readonly Section[] = ["routes", "file_db", "nap_columns"];

/** A path outside the tree is into the request's own body. */
export function maySee(actor: Actor, path: string): boolean {
  const { type } = locate(path);
  return !type || may(actor, type.section);
}

/** Whether the attribute at `path` names a member of a section that the actor may not read. */
function refersOutOfSight(actor: Actor, path: string): boolean {
  const { type, keys } = locate(path);
  const attribute: Attribute | undefined = attributeAt(type?.schema ?? simulationSchema, keys);
  return attribute?.["x-refers-to"] !== undefined && !may(actor, referredType(attribute).section);
}

const withoutHint = ({ path, message }: Fault): Fault => ({ path, message: message.replace(HINT, "") });

/** A fault in a section that the reader cannot see says only that it is there. `status` is that of its reply. */
export function visibleFault(actor: Actor, fault: Fault, status = 422): Fault {
  if (maySee(actor, fault.path)) return refersOutOfSight(actor, fault.path) ? withoutHint(fault) : fault;
  // The reader gave this name, but not those of its neighbours.
  if (status === 404) return withoutHint(fault);
  return { path: "", message: status === 409 ? `it is in use in ${HIDDEN}` : `there is a fault in ${HIDDEN}` };
}

function maySeeWarning(actor: Actor, { path }: Fault): boolean {
  if (FILTERS.test(path) && !QUOTED_AT_FILTERS.every((section) => may(actor, section))) return false;
  return maySee(actor, path) && !refersOutOfSight(actor, path);
}

type Findings = Readonly<Record<"errors" | "warnings", readonly Fault[]>>;

/** What a validation found, as far as the reader may know it. */
export function visibleTo(actor: Actor, { errors, warnings }: Findings): Findings {
  return {
    errors: errors.map((fault) => visibleFault(actor, fault)),
    warnings: warnings.filter((fault) => maySeeWarning(actor, fault)),
  };
}

/** A failure's message repeats the first of its errors, so it is amended with them. */
export function visibleFailure(actor: Actor, failure: Failure): Failure {
  let { message } = failure;
  const errors = failure.errors.map((fault) => {
    const visible = visibleFault(actor, fault, failure.status);
    if (visible !== fault) message = message.replace(fault.message, () => visible.message);
    return visible;
  });
  const warnings = failure.warnings.filter((fault) => maySeeWarning(actor, fault));
  const isWhole =
    warnings.length === failure.warnings.length && errors.every((each, at) => each === failure.errors[at]);
  return isWhole ? failure : new Failure(failure.status, message, errors, warnings);
}
