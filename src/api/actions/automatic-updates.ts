/** Running an automatic update now, and seeing how it stands. */
import { existing } from "../../tree/resolve.js";
import { shown } from "../request.js";
import { COUNT, listWith, replyWith, SWITCH, TEXT, type Action } from "./action.js";

const TEXT_OR_NULL = { type: ["string", "null"] };

export const automaticUpdateActions: Action[] = [
  {
    method: "POST",
    path: "/automatic_updates/{automatic_update}/run",
    summary: "Fetch an automatic update's URL now, and activate it if it is new",
    needs: { system: "Read/Write" },
    query: {
      force:
        "yes takes a version that shrank, was rolled back, or overwrites someone's change. It needs the update's rights to what it changes. Route tests and rules still hold.",
    },
    reply: replyWith({ message: TEXT, changed: SWITCH, "revision?": COUNT }),
    async run({ actor, path, query }, { store, updates }, name) {
      existing(store.state.root, path.slice(0, 2));
      const force = query.flag("force");
      return { body: await (await updates.updater()).run(name, { actor, force }) };
    },
  },
  {
    method: "GET",
    path: "/automatic_updates/{automatic_update}/status",
    summary: "Show how an automatic update last fared, and when it runs next",
    needs: { system: "Read", status: "Read" },
    reply: replyWith({
      state: { enum: ["new", "ok", "running", "waiting", "failed", "rolled_back", "overridden", "disabled"] },
      message: TEXT,
      url_set_by: TEXT,
      version: TEXT_OR_NULL,
      last_run: TEXT_OR_NULL,
      last_success: TEXT_OR_NULL,
      last_change: TEXT_OR_NULL,
      next_run: TEXT_OR_NULL,
      activations: listWith(replyWith({ system: TEXT, revision: COUNT })),
    }),
    async run(request, services, name) {
      existing(services.store.state.root, request.path.slice(0, 2));
      return shown((await services.updates.updater()).status(name), request, services);
    },
  },
];
