/** The standard scripts as Ruby, to start one's own from. */
import { readFile } from "node:fs/promises";
import { STANDARD_SCRIPTS } from "../../../schemas/gateway.js";
import { Failure } from "../../util/failure.js";
import { packageFile } from "../../util/package.js";
import { didYouMean, quote } from "../../util/words.js";
import { replyWith, TEXT, type Action } from "./action.js";

export const standardScriptAction: Action = {
  method: "GET",
  path: "/standard_scripts/{script}",
  summary: `Read a standard script as Ruby that routes as it does: ${STANDARD_SCRIPTS.join(", ")}`,
  needs: { routing_script: "Read" },
  staysLocal: true,
  reply: replyWith({ name: TEXT, content: TEXT }),
  async run(_request, _services, asked) {
    const script = STANDARD_SCRIPTS.find((known) => asked === known || asked === `${known}.rb`);
    if (!script)
      throw new Failure(404, `${quote(asked)} is not a standard script${didYouMean(asked, STANDARD_SCRIPTS)}`);
    const name = `${script}.rb`;
    return { body: { name, content: await readFile(packageFile("ruby", "standard", name), "utf8") } };
  },
};
