/** A profile's lists of headers and body parts. No entry may be without effect unnoticed. */
import type { Profile } from "../../../schemas/profile.js";
import { isOwnHeader, isOwnType } from "../../sip/leg-parts.js";
import { keyOf } from "../../sip/message.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";

const KINDS = [
  { attribute: "headers", canonical: keyOf, isOwn: isOwnHeader, advice: "; use a header rule to change it" },
  { attribute: "body_parts", canonical: (type: string) => type.toLowerCase(), isOwn: isOwnType, advice: "" },
] as const;

export function checkLists(profile: Profile, compilation: Compilation): void {
  for (const { attribute, canonical, isOwn, advice } of KINDS) {
    const { pass, strip } = profile[attribute];
    const path = (list: string) => ["profiles", profile.name, attribute, list];
    for (const name of strip.filter((each) => isOwn(canonical(each))))
      compilation.error(path("strip"), `${quote(name)} cannot be stripped, since calls depend on it${advice}`);
    for (const name of pass.filter((each) => strip.map(canonical).includes(canonical(each))))
      compilation.error(path("pass"), `${quote(name)} is in both pass and strip`);
  }
  const path = (attribute: string, list: string) => ["profiles", profile.name, attribute, list];
  for (const name of profile.headers.pass.filter((each) => isOwnHeader(keyOf(each))))
    compilation.error(path("headers", "pass"), `${quote(name)} cannot be passed, since each leg has its own`);
  const { pass, strip } = profile.body_parts;
  for (const type of strip.filter((each) => /^multipart\//i.test(each)))
    compilation.error(
      path("body_parts", "strip"),
      `${quote(type)} only holds parts: name those, or give * for all but SDP`,
    );
  if (pass.length > 0 && strip.length === 0)
    compilation.warn(path("body_parts", "pass"), "every part passes already; put * in strip to pass only these");
}
