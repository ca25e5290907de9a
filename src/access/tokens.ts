import { childOf, type Element } from "../tree/element.js";
import { textOf } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { digestOf } from "./logins.js";
import { randomText } from "./passwords.js";

/** A token is 256 random bits, so a fast hash is enough to store. */
export function newToken(): { token: string; digest: string } {
  const token = `tl_${randomText(32)}`;
  return { token, digest: digestOf(token) };
}

const byDigest = memoize(
  (tokens: Element["children"][string]) => new Map([...tokens].map(([, { values }]) => [values.token, values])),
);

export function tokenWithDigest(
  root: Element,
  digest: string,
  now: number,
): { name: string; group: string; maker: string } | undefined {
  const values = byDigest(childOf(root, "tokens")).get(digest);
  if (!values || (values.expires !== "" && !(Date.parse(textOf(values.expires)) > now))) return undefined;
  return { name: `token:${textOf(values.name)}`, group: textOf(values.user_group), maker: textOf(values.created_by) };
}
