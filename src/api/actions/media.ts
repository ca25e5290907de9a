/** Test calls and recordings. */
import { readFile, rm } from "node:fs/promises";
import type { FromSchema } from "json-schema-to-ts";
import { duration, element, integer, text } from "../../../schemas/kit.js";
import { audit } from "../../access/audit.js";
import { Recordings } from "../../runtime/recordings.js";
import { pathText } from "../../tree/element.js";
import { milliseconds } from "../../util/duration.js";
import { Failure } from "../../util/failure.js";
import { quote } from "../../util/words.js";
import { inputOf, readBody } from "../body.js";
import { done, type ApiRequest, type Services } from "../request.js";
import { COUNT, listWith, OBJECT, replyWith, TEXT, type Action } from "./action.js";

const testCallSchema = element({
  called: text("Number to call.", { maxLength: 128 }),
  calling: text("Calling number.", { maxLength: 128 }),
  nap: text("NAP to send the call to, whatever the routes say."),
  incoming_nap: text("Instead of nap: route the call as if it came from this NAP."),
  duration: duration("How long the tone plays once the call is answered.", "3 seconds", "100 milliseconds", "1 minute"),
  timeout: duration("How long to wait for an answer.", "30 seconds", "100 milliseconds", "2 minutes"),
  tone_hz: integer("Frequency of the tone.", 1004, 200, 3400),
});
const readTestCall = inputOf<FromSchema<typeof testCallSchema>>(testCallSchema);

const LISTED = 1000;

/** A test call can cost money, and a recording is somebody's conversation. */
async function note({ actor, path }: ApiRequest, { store, clock }: Services, action: string, message: string) {
  await store.update((draft) => audit(draft, actor, { action, path: pathText(path), message }, clock.now()));
}

async function pathOf(services: Services, name: string): Promise<string> {
  const recordings = new Recordings(services.data);
  const path = (await recordings.find(name)) && recordings.pathOf(name);
  if (path === undefined) throw new Failure(404, `There is no recording ${quote(name)}`);
  return path;
}

export const mediaActions: Action[] = [
  {
    method: "POST",
    path: "/systems/{system}/test_call",
    summary: "Place a real call, play a tone, and report the result once the call is over",
    needs: { test_call: "Read/Write" },
    body: testCallSchema,
    reply: replyWith({
      result: { enum: ["answered", "failed"] },
      cause: TEXT,
      sip_status: COUNT,
      call_id: TEXT,
      "nap?": TEXT,
      "route?": TEXT,
      "called?": TEXT,
      "ringing_ms?": COUNT,
      "setup_ms?": COUNT,
      "audio?": OBJECT,
    }),
    async run(request, services) {
      const asked = readTestCall(await readBody(request));
      if (asked.called === "") throw new Failure(422, "A test call needs called");
      if ((asked.nap === "") === (asked.incoming_nap === ""))
        throw new Failure(422, "A test call needs either nap or incoming_nap");
      if (services.deployer.deployment.locked)
        throw new Failure(503, `${services.system} is locked, and places no test call until it is unlocked`);
      await note(request, services, "test_call", `A test call to ${quote(asked.called)} was asked for`);
      const times = { duration: milliseconds(asked.duration), timeout: milliseconds(asked.timeout) };
      return { body: await services.host.operate("test_call", { ...asked, ...times }) };
    },
  },
  {
    method: "GET",
    path: "/systems/{system}/recordings",
    summary: `The latest ${LISTED} call recordings`,
    needs: { recordings: "Read" },
    query: { call_id: "Only those of this call.", before: "Only those older than the recording of this name." },
    reply: replyWith({ recordings: listWith(replyWith({ name: TEXT, call_id: TEXT, time: TEXT, bytes: COUNT })) }),
    async run({ query }, services) {
      const recordings = new Recordings(services.data);
      const callId = query.text("call_id");
      const before = query.text("before");
      const names = (await recordings.names()).filter(
        (name) => (!callId || name.includes(`Z-${callId}-`)) && (!before || name < before),
      );
      const found = await Promise.all(names.slice(0, LISTED).map((name) => recordings.find(name)));
      return { body: { recordings: found.filter((recording) => recording !== undefined) } };
    },
  },
  {
    method: "GET",
    path: "/systems/{system}/recordings/{name}",
    summary: "A call recording",
    needs: { recordings: "Read" },
    reply: "audio/wav",
    async run(request, services, _system, name) {
      const body = await readFile(await pathOf(services, name));
      await note(request, services, "read", `The recording ${quote(name)} was fetched`);
      const headers = { "Content-Type": "audio/wav", "Cache-Control": "no-store", ETag: `"${name}-${body.length}"` };
      return { body, headers };
    },
  },
  {
    method: "DELETE",
    path: "/systems/{system}/recordings/{name}",
    summary: "Delete a call recording",
    needs: { recordings: "Read/Write" },
    async run(request, services, _system, name) {
      await rm(await pathOf(services, name), { force: true });
      const message = `The recording ${quote(name)} was deleted`;
      // It is gone, whatever has become of its deleter's rights since.
      await note({ ...request, actor: { ...request.actor, recheck: undefined } }, services, "delete", message);
      return done(message);
    },
  },
];
