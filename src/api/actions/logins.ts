/** One's own password, and the status of login servers. */
import type { FromSchema } from "json-schema-to-ts";
import { element, text } from "../../../schemas/kit.js";
import { verifyPassword } from "../../access/passwords.js";
import { existing } from "../../tree/resolve.js";
import { NOT_SHOWN } from "../../tree/values.js";
import { Failure } from "../../util/failure.js";
import { textOf } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { inputOf, readBody } from "../body.js";
import { shown } from "../request.js";
import { setOwnPassword } from "../tree-writes.js";
import { COUNT, listWith, replyWith, TEXT, type Action } from "./action.js";

const passwordSchema = element({
  current_password: text("The password that you have now.", { "x-secret": "kept" }),
  new_password: text("The one to replace it.", { "x-secret": "kept" }),
});
const readPasswords = inputOf<FromSchema<typeof passwordSchema>>(passwordSchema);

export const loginActions: Action[] = [
  {
    method: "PUT",
    path: "/session/password",
    summary: "Change your own password, which ends all your logins",
    staysLocal: true,
    needs: {},
    body: passwordSchema,
    async run(request, services) {
      const { login, actor } = request;
      if (!login) throw new Failure(409, "A token has no password");
      if (login.central)
        throw new Failure(
          409,
          `Your password is kept by the login server ${quote(login.central.source)}. Change it there`,
        );
      const { current_password: current, new_password: password } = readPasswords(await readBody(request));
      // The second is what a read shows for a password, and would leave it as it is.
      if (password === "" || password === NOT_SHOWN)
        throw new Failure(422, `new_password may not be empty, or ${quote(NOT_SHOWN)}`);
      const path = ["users", login.user];
      const hash = textOf(existing(services.store.state.root, path).values.pass);
      // A stolen cookie must not make guesses any cheaper than the login page does.
      const verify = async () => (await verifyPassword(current, hash)) || undefined;
      if (!(await services.throttle.attempt(actor.address, verify)))
        throw new Failure(403, "The current password is wrong");
      return setOwnPassword({ ...request, path }, services, { value: password, untyped: false });
    },
  },
  {
    method: "GET",
    path: "/login_servers/{name}/status",
    summary: "Whether a login server answered when it was last asked, and its counters",
    needs: { users: "Read" },
    reply: replyWith({
      state: { enum: ["Not asked yet", "Active", "Fault", "Disabled"] },
      "problem?": TEXT,
      "servers?": listWith(replyWith({ server: TEXT, "problem?": TEXT })),
      "accepted_cnt?": COUNT,
      "refused_cnt?": COUNT,
      "failed_cnt?": COUNT,
    }),
    run(request, services, name) {
      const server = existing(services.store.state.root, ["login_servers", name]);
      return shown(services.central.status(server), request, services);
    },
  },
];
