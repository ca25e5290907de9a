/** Tokens, the caller's own login, and the audit log. */
import { tokenSchema } from "../../../schemas/token.js";
import { SECTIONS } from "../../../schemas/user-group.js";
import { audit, auditEntries } from "../../access/audit.js";
import { newToken } from "../../access/tokens.js";
import { lastOf } from "../../tree/element.js";
import { milliseconds } from "../../util/duration.js";
import { complaintOf, Failure, summarize } from "../../util/failure.js";
import { isObject, objectOf, textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { readBody } from "../body.js";
import { done, type Query } from "../request.js";
import { editorFor, write } from "../tree-writes.js";
import { COUNT, listWith, OBJECT, replyWith, TEXT, type Action } from "./action.js";

function auditFilter(query: Query): (entry: JsonObject) => boolean {
  const start = query.time("start") ?? -Infinity;
  const end = query.time("end") ?? Infinity;
  const text = query.text("filter")?.toLowerCase();
  return (entry) => {
    const time = Date.parse(textOf(entry.time));
    return (
      time >= start &&
      time <= end &&
      ["user", "action", "address"].every((key) => (query.text(key) ?? entry[key]) === entry[key]) &&
      textOf(entry.path).startsWith(query.text("path") ?? "") &&
      (!text || JSON.stringify(Object.values(entry)).toLowerCase().includes(text))
    );
  };
}

export const accountActions: Action[] = [
  {
    method: "POST",
    path: "/tokens",
    summary: "Create a token, and show it once",
    staysLocal: true,
    needs: { users: "Read/Write" },
    body: tokenSchema,
    reply: replyWith({ message: TEXT, token: TEXT }),
    async run(request, services) {
      const { value, untyped } = await readBody(request);
      const now = services.clock.now();
      const lifetime = textOf(objectOf(value).expires);
      const isDuration = !complaintOf(() => new Date(now + milliseconds(lifetime)).toISOString());
      const body =
        isObject(value) && isDuration
          ? { ...value, expires: new Date(now + milliseconds(lifetime)).toISOString() }
          : value;
      const { token, digest } = newToken();
      const reply = await write(request, services, "create", (draft) => {
        const editor = editorFor(draft, request, services, { untyped, isMaker: true });
        const path = editor.create(request.path, body);
        // A token for a group that does not exist would gain the rights of whichever is made under that name.
        const faults = editor.finish("Token creation");
        if (Date.parse(textOf(draft.get(path)?.values.expires)) <= now)
          faults.push({ path: "/expires", message: "expires is in the past" });
        if (faults.length > 0) throw new Failure(422, `Token creation failed: ${summarize(faults)}`, faults);
        draft.patch(path, { token: digest, created_by: request.actor.name });
        return { path, message: `Token ${quote(lastOf(path))} was created`, warnings: [] };
      });
      return { ...reply, body: { ...objectOf(reply.body), token } };
    },
  },
  {
    method: "GET",
    path: "/session",
    summary: "Who the request is from, their rights, and which system answers",
    staysLocal: true,
    needs: {},
    reply: replyWith({ user: TEXT, "login_server?": TEXT, system: TEXT, rights: OBJECT }),
    run: ({ actor, login }, { system }) => ({
      body: {
        user: actor.name,
        login_server: login?.central?.source,
        system,
        rights: Object.fromEntries(SECTIONS.map((section) => [section, actor.levelOf(section)])),
      },
    }),
  },
  {
    method: "DELETE",
    path: "/session",
    summary: "End the login of this request's cookie",
    staysLocal: true,
    needs: {},
    async run({ login, actor }, { store, logins, clock }) {
      if (!login) throw new Failure(409, "A token has no login to end. Delete the token");
      await store.update((draft) => {
        logins.end(draft, login);
        audit(draft, actor, { action: "logout", path: "", message: "Logged out" }, clock.now());
      });
      return done("Logged out");
    },
  },
  {
    method: "GET",
    path: "/audit_log",
    summary: "Who did what, newest first",
    staysLocal: true,
    needs: { logs: "Read" },
    query: {
      user: "Only this user, token:NAME, or SERVER:NAME of a login server.",
      action: "Only this action.",
      address: "Only from this address.",
      path: "Only paths that start with this.",
      filter: "Only entries that contain this text.",
      start: "Only from this time.",
      end: "Only up to this time.",
      limit: "Entries to return: 100, or up to 1000.",
      offset: "Entries to skip.",
    },
    reply: replyWith({
      total: COUNT,
      entries: listWith(
        replyWith({
          id: COUNT,
          time: TEXT,
          user: TEXT,
          address: TEXT,
          action: TEXT,
          path: TEXT,
          message: TEXT,
          changes: listWith(OBJECT),
        }),
      ),
    }),
    run({ query, actor }, { store }) {
      const offset = query.count("offset", 0);
      const limit = query.count("limit", 100, 1, 1000);
      const entries = auditEntries(store.state.root, actor).filter(auditFilter(query));
      return { body: { total: entries.length, entries: entries.slice(offset, offset + limit) } };
    },
  },
];
