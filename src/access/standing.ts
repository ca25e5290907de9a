/** Whether whoever began a request may still finish it. */
import { SECTIONS } from "../../schemas/user-group.js";
import { elementAt, type Element } from "../tree/element.js";
import { Failure } from "../util/failure.js";
import { textOf } from "../util/json.js";
import { digestOf, type Login } from "./logins.js";
import { may, rightsOf, type Actor } from "./rights.js";
import { tokenWithDigest } from "./tokens.js";

/** What proved who a request is from. It opens nothing, so it can be sent to another node. */
export type Credential =
  | { readonly kind: "token"; readonly digest: string }
  | { readonly kind: "login"; readonly user: string; readonly id: string; readonly digest: string };

const passwordDigest = (user: Element | undefined) => digestOf(textOf(user?.values.pass));

export function credentialOf(root: Element, { user, id }: Login): Credential {
  return { kind: "login", user, id, digest: passwordDigest(elementAt(root, ["users", user])) };
}

/** Undefined once the credential no longer holds. */
function groupOf(root: Element, credential: Credential, now: number): string | undefined {
  if (credential.kind === "token") return tokenWithDigest(root, credential.digest, now)?.group;
  const user = elementAt(root, ["users", credential.user]);
  if (!user?.values.account_enabled || passwordDigest(user) !== credential.digest) return undefined;
  return elementAt(root, ["logouts", credential.id]) ? undefined : textOf(user.values.user_group);
}

/** Throws unless `credential` still gives every right that `actor` began with. */
export function checkStanding(root: Element, actor: Actor, credential: Credential, now: number): void {
  const group = groupOf(root, credential, now);
  if (group === undefined)
    throw new Failure(401, `The ${credential.kind} ended while this request was under way. Nothing was changed`);
  const current = { ...actor, levelOf: rightsOf(root, group) };
  const lost = SECTIONS.find((section) => !may(current, section, actor.levelOf(section)));
  if (lost)
    throw new Failure(
      403,
      `Your right in the section ${lost} was lowered while this request was under way. Nothing was changed`,
    );
}
