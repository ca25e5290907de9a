import { ADMIN_SECTIONS, SECTIONS, type Level, type Section } from "../../schemas/user-group.js";
import { childOf, elementAt, type Element } from "../tree/element.js";
import { Failure } from "../util/failure.js";
import { objectOf, textOf } from "../util/json.js";
import { quote } from "../util/words.js";

export type Rights = (section: Section) => Level;

/** Who a request is from. */
export interface Actor {
  /** A user's name, or token:NAME. */
  readonly name: string;
  readonly address: string;
  readonly levelOf: Rights;
  /** Throws if `root` would no longer let them in, with these rights. */
  readonly recheck?: (root: Element) => void;
}

/** The server itself, or whoever has its data directory. */
export const OWNER: Actor = { name: "trunkline", address: "", levelOf: () => "Read/Write" };

const RANK = { None: 0, Read: 1, "Read/Write": 2 };

export function rightsOf(root: Element, group: string): Rights {
  const sections = objectOf(elementAt(root, ["user_groups", group])?.values.authorization_sections);
  return (section) => {
    const level = sections[section];
    return level === "Read" || level === "Read/Write" ? level : "None";
  };
}

export const may = (actor: Actor, section: Section, level: Level = "Read"): boolean =>
  RANK[actor.levelOf(section)] >= RANK[level];

export function demand(actor: Actor, section: Section, level: Level = "Read"): void {
  if (!may(actor, section, level)) throw new Failure(403, `This needs ${level} in the section ${section}`);
}

function hasAdministrator(root: Element): boolean {
  return [...childOf(root, "users")].some(
    ([, { values }]) => values.user_group === "Admin" && values.account_enabled && values.pass,
  );
}

/**
 * Refuses an edit of users, groups, tokens or automatic updates that reaches above its author's rights, or leaves nobody
 * in charge. What an account had before counts too: whoever sets an administrator's password is one.
 */
export function guardAccounts(before: Element, after: Element, actor: Actor): void {
  // The Admin of an earlier release lacks the sections that have been added since, and somebody has to give them out.
  const adminRights = rightsOf(before, "Admin");
  const isAsAdmin = () => SECTIONS.every((section) => may(actor, section, adminRights(section)));
  const mayGiveAny = ADMIN_SECTIONS.every((section) => may(actor, section, "Read/Write")) && isAsAdmin();
  for (const collection of ["user_groups", "users", "tokens", "automatic_updates"]) {
    for (const name of childOf(before, collection).differences(childOf(after, collection))) {
      for (const root of [before, after]) {
        const values = childOf(root, collection).get(name)?.values;
        if (!values) continue;
        const group = collection === "user_groups" ? name : textOf(values.user_group);
        // An update without a group is refused for that.
        if (collection === "automatic_updates" && group === "") continue;
        // A group that does not exist yet may be given any rights later.
        const rights = elementAt(root, ["user_groups", group]) ? rightsOf(root, group) : OWNER.levelOf;
        const above = SECTIONS.find((section) => !may(actor, section, rights(section)));
        if (above && !mayGiveAny)
          throw new Failure(
            403,
            `The group ${quote(group)} does not exist, or has more rights than yours in the section ${above}`,
          );
      }
      if (collection === "users" && name.includes(":"))
        throw new Failure(422, `User name ${quote(name)} may not hold a colon`);
    }
  }
  if (childOf(before, "users") !== childOf(after, "users") && hasAdministrator(before) && !hasAdministrator(after)) {
    throw new Failure(409, "This would remove the last enabled administrator");
  }
}
