/** Whether whoever began a request may still finish it. */
import { SECTIONS } from "../../schemas/user-group.js";
import { elementAt, type Element } from "../tree/element.js";
import { Failure } from "../util/failure.js";
import { listOf, objectOf, textOf, type JsonObject } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { accountOf, digestOf, type Login } from "./logins.js";
import { may, rightsOf, type Actor } from "./rights.js";
import { tokenWithDigest } from "./tokens.js";

/** What proved who a request is from. It opens nothing, so it can be sent to another node. */
export type Credential =
  | { readonly kind: "token"; readonly digest: string }
  | ({ readonly kind: "login"; readonly digest: string } & Pick<Login, "user" | "central" | "id">);

const passwordDigest = memoize((user: JsonObject) => digestOf(textOf(user.pass)));

/** Of a user's password, or of whom a login server lets in. Nodes may order keys differently, so none is in it. */
function accountDigest(root: Element, login: Pick<Login, "user" | "central">): string {
  const values = accountOf(root, login)?.values;
  const settings = () =>
    JSON.stringify([
      values?.enabled,
      listOf(values?.groups)
        .map(objectOf)
        .map((row) => [row.match, row.user_group]),
    ]);
  if (login.central) return digestOf(settings());
  return values ? passwordDigest(values) : digestOf("");
}

export function credentialOf(root: Element, { user, central, id }: Login): Credential {
  return { kind: "login", user, central, id, digest: accountDigest(root, { user, central }) };
}

/** Undefined once the credential no longer holds. */
function groupOf(root: Element, credential: Credential, now: number): string | undefined {
  if (credential.kind === "token") return tokenWithDigest(root, credential.digest, now)?.group;
  if (accountDigest(root, credential) !== credential.digest || elementAt(root, ["logouts", credential.id]))
    return undefined;
  if (credential.central) return credential.central.group;
  const user = accountOf(root, credential)?.values;
  return user?.account_enabled ? textOf(user.user_group) : undefined;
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
