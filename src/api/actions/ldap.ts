import { audit, onRecord } from "../../access/audit.js";
import { counted, quote } from "../../util/words.js";
import { done } from "../request.js";
import { COUNT, replyWith, TEXT, type Action } from "./action.js";

export const ldapCacheAction: Action = {
  method: "DELETE",
  path: "/ldap_cache",
  summary: "Forget what LDAP has answered, so that the next call asks again",
  needs: { status: "Read/Write" },
  query: { number: "Only this called number, as routing sees it." },
  reply: replyWith({ message: TEXT, deleted: COUNT }),
  async run({ query, actor }, { host, store, clock }) {
    // An unescaped + in a query arrives as a space.
    const number = query.text("number")?.replace(/^ /, "+");
    const deleted = Number(await host.operate("clear_ldap_cache", number === undefined ? {} : { number }));
    const message = `Forgot ${counted(deleted, "LDAP answer")}${number === undefined ? "" : ` for ${quote(number)}`}`;
    await store.update((draft) => audit(draft, onRecord(actor), { action: "delete", path: "", message }, clock.now()));
    return done(message, [], { deleted });
  },
};
