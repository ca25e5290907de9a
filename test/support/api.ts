import { Ajv2020 } from "ajv/dist/2020.js";
import supertest from "supertest";
import { openApi } from "../../src/api/openapi.js";
import { createServer } from "../../src/index.js";
import { defer, temporaryDirectory } from "./resources.js";
import { THREE_NAPS } from "./tree.js";

export const PASSWORD = "correct horse";

const description = JSON.parse(JSON.stringify(openApi()));
const ajv = new Ajv2020({
  strict: false,
  validateFormats: false,
  validateSchema: false,
  inlineRefs: false,
  code: { optimize: false },
});
ajv.addSchema({ components: description.components }, "api");
const validators = new Map();

/** Throws unless openapi.yaml describes this reply. */
function checkReply(method, url, reply) {
  const steps = url.split("?")[0].replace(/\/$/, "").split("/");
  const fits = (template) =>
    template.length === steps.length && template.every((step, at) => step.startsWith("{") || step === steps[at]);
  const operation = Object.entries(description.paths).find(([path]) => fits(path.split("/")))?.[1][method];
  if (reply.status === 304 || (reply.status === 200 && (steps.length === 1 || reply.type !== "application/json")))
    return;
  if (reply.status === 200 && !operation) throw new Error(`openapi.yaml lacks ${method} ${url}`);
  const response = reply.status === 200 ? operation.responses[200] : description.components.responses.Failure;
  const { schema } = (response.$ref ? description.components.responses.Done : response).content["application/json"];
  const isDocumentation = reply.status === 200 && /[?&]documentation=(yes|true|1)/.test(url);
  const text = JSON.stringify(isDocumentation ? { $ref: "#/components/schemas/Documentation" } : schema).replaceAll(
    '"#/',
    '"api#/',
  );
  if (!validators.has(text)) validators.set(text, ajv.compile(JSON.parse(text)));
  const validate = validators.get(text);
  if (!validate(reply.body))
    throw new Error(`${method} ${url} gave ${reply.text}, against openapi.yaml: ${ajv.errorsText(validate.errors)}`);
}

export const basic = (user, password) => ({
  Authorization: `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`,
});

/** Requests as one user. An object is sent as JSON, and text or bytes as they are. Every reply is checked against openapi.yaml. */
export function clientOf(url, credentials = basic("root", PASSWORD)) {
  const request = async (method, path, body, headers = {}) => {
    const isRaw = typeof body === "string" || Buffer.isBuffer(body);
    const agent = supertest(url);
    const pending = agent[method](path).set({ ...credentials, ...headers });
    const reply = await (body === undefined
      ? pending
      : pending.serialize((sent) => sent).send(isRaw ? body : JSON.stringify(body)));
    checkReply(method, path, reply);
    return reply;
  };
  /** The body of a request that has to succeed. */
  const ok = async (method, path, body, headers) => {
    const reply = await request(method, path, body, headers);
    if (reply.status !== 200) throw new Error(`${method} ${path} gave ${reply.status}: ${reply.text}`);
    return reply.body;
  };
  return {
    url,
    ok,
    get: (path, headers) => request("get", path, undefined, headers),
    put: (path, body, headers) => request("put", path, body, headers),
    post: (path, body, headers) => request("post", path, body, headers),
    delete: (path, headers) => request("delete", path, undefined, headers),
    read: (path) => ok("get", path),
    activate: (name = "config_1", more = {}, system = "system_1") =>
      ok("put", `/systems/${system}`, { target_configuration: name, ...more }),
    /** A client for a new user whose group has these rights. */
    async userWith(name, rights) {
      await ok("post", "/user_groups", { name, authorization_sections: rights });
      await ok("post", "/users", { name, user_group: name, pass: PASSWORD });
      return clientOf(url, basic(name, PASSWORD));
    },
  };
}

export const CONFIG = "/configurations/config_1";

/** A server in this process, on the dry-run runtime unless `options` name another. */
export async function startApi(options = {}) {
  const data = options.data ?? temporaryDirectory();
  const logged = [];
  const log = (level, message, fields) => logged.push({ level, message, ...fields });
  const server = await createServer({ port: 0, runtime: "dry-run", rootPassword: PASSWORD, log, ...options, data });
  defer(() => server.close());
  return { ...clientOf(server.url), data, logged, close: () => server.close() };
}

/** With the NAPs pbx, carrier and backup and the route out, in config_1 but not activated. */
export async function startProvisioned(options = {}) {
  const api = await startApi(options);
  await api.ok("put", CONFIG, { ...THREE_NAPS, routes: { out: { nap: "pbx", remapped_nap: "carrier" } } });
  return api;
}
