/** The OpenAPI description, made from the tree of schemas and the table of actions. */
import { rootType, type ElementType } from "../../schemas/tree.js";
import { visibleChildren } from "../tree/resolve.js";
import type { JsonObject, MutableJson } from "../util/json.js";
import { VERSION } from "../util/package.js";
import { COUNT, FAULTS, parametersOf, replyWith, SWITCH, TEXT, type Action } from "./actions/action.js";
import { ACTIONS } from "./actions/all.js";
import { loginSchema } from "./app.js";
import { COOKIE } from "./authenticate.js";
import { FILE_PREVIEW } from "./file-preview.js";
import {
  collectionOf,
  DOCUMENTATION,
  elementOf,
  elementSchemas,
  reference,
  replySchema,
  schemaOf,
} from "./openapi-schemas.js";
import { COLLECTION_PARAMETERS, ELEMENT_PARAMETERS } from "./tree-reads.js";
import { COUNTED, methodsOf, WRITE_PARAMETERS } from "./tree-writes.js";

const TREE_PARAMETERS: Readonly<Record<string, string>> = {
  recursive: "yes expands collections at every depth. A write is always as deep as its body.",
  documentation: "yes describes the attributes instead. The reply then has the schema Documentation.",
  limit: "Return at most this many members. X-Total-Count has the number of all.",
  offset: "Skip this many members, in order of name.",
  filter: "Only members whose name or attributes contain this text, in any case.",
  called: "Only routes that a call to this number would try, from any NAP and any caller.",
  sort: "The attribute to order by, such as custom_attributes.priority. A leading - reverses it.",
  format: "json or, for routes, csv. The reply is then text/csv.",
  strict: "no skips unknown attributes with a warning.",
  untyped: "yes reads JSON as YAML is read: the schema decides what is text and what a number.",
  replace: "yes makes the body the whole truth: what it omits is deleted or returns to its default.",
  copy_from: "Start from a copy of this member, secrets included.",
  dry_run: "yes checks the write and counts what it would change, and writes nothing.",
  sheet: "The sheet to read, if the body is an .xlsx workbook with data in several.",
};

/** Parameters that are numbers. Text is allowed as well, since a URL makes no difference. */
const COUNTS = ["limit", "offset", "page", "nb_result"];

const CONDITIONS = {
  "If-Match": "An ETag. The request fails with 412 if what it addresses has changed since.",
  "If-None-Match": "An ETag, to get 304 from a GET if nothing has changed; or *, to write only what does not exist.",
};
/** The actions that write to the tree, and so obey those. */
const CONDITIONAL_ACTIONS = /^\/(systems\/\{system\}|configurations\/\{configuration\}\/(plan|apply|rollout))$/;

const ETAG = { ETag: { description: "The version, for If-Match and If-None-Match.", schema: TEXT } };
const TOTAL = { "X-Total-Count": { description: "How many members fit, on all pages.", schema: COUNT } };

const json = (schema: JsonObject) => ({ "application/json": { schema } });
const parametersNamed = (names: readonly string[] = []) => names.map((name) => reference("parameters", name));
const queryParameter = ([name, description]: [string, string]) => ({
  name,
  in: "query",
  description,
  schema: COUNTS.includes(name) ? { type: ["integer", "string"] } : TEXT,
});

interface Operation extends Pick<Action, "method" | "path" | "summary" | "reply"> {
  readonly tag: string;
  readonly parameters: readonly JsonObject[];
  readonly body?: JsonObject;
  readonly description?: string;
  /** Those of a successful reply. */
  readonly headers?: JsonObject;
  readonly isOpen?: boolean;
}

function* treeOperations(parent: ElementType, base: string): Generator<Operation> {
  for (const [key, type] of visibleChildren(parent)) {
    const collection = `${base}/${key}`;
    const element = `${collection}/{${key.replace(/s$/, "")}}`;
    const common = { tag: key, description: `Needs a right in the section ${type.section}.` };
    const forms = [
      {
        path: collection,
        isElement: false,
        read: collectionOf(type),
        changes: collectionOf(type),
        summaries: { GET: `List ${key}`, PUT: `Change several ${key}`, POST: `Add to ${key}` },
      },
      {
        path: element,
        isElement: true,
        read: elementOf(type, "whole"),
        changes: elementOf(type, "partial"),
        summaries: {
          GET: `Read one of ${key}; the name new gives the defaults`,
          PUT: `Change or rename one of ${key}`,
          POST: `Add to ${key} under this name`,
          DELETE: `Delete one of ${key}`,
        },
      },
    ];
    for (const { path, isElement, read, changes, summaries } of forms) {
      for (const method of ["GET", "PUT", "POST", "DELETE"] as const) {
        if (!methodsOf(type, isElement).includes(method)) continue;
        const shared = { ...common, method, path, summary: summaries[method] ?? "" };
        if (method === "GET")
          yield {
            ...shared,
            parameters: parametersNamed(isElement ? ELEMENT_PARAMETERS : COLLECTION_PARAMETERS),
            reply: read,
            headers: isElement ? ETAG : { ...ETAG, ...TOTAL },
          };
        else
          yield {
            ...shared,
            parameters: parametersNamed([...(WRITE_PARAMETERS[method] ?? []), ...Object.keys(CONDITIONS)]),
            body: { PUT: changes, POST: elementOf(type, "partial"), DELETE: undefined }[method],
          };
      }
    }
    yield* treeOperations(type, element);
  }
}

function actionOperation(action: Action): Operation {
  const rights = Object.entries(action.needs).map(([section, level]) => `${level} in the section ${section}`);
  return {
    ...action,
    tag: "operations",
    description: rights.length > 0 ? `Needs ${rights.join(" and ")}.` : undefined,
    parameters: [
      ...Object.entries(parametersOf(action)).map(queryParameter),
      ...parametersNamed(CONDITIONAL_ACTIONS.test(action.path) ? Object.keys(CONDITIONS) : []),
    ],
    body: action.body && schemaOf(action.body, "partial"),
    reply: typeof action.reply === "object" ? replySchema(action.reply) : action.reply,
  };
}

const open = { tag: "operations", parameters: [], isOpen: true };
const HEALTH = replyWith({ live: SWITCH, ready: SWITCH });
const OPEN_OPERATIONS: Operation[] = [
  { ...open, method: "GET", path: "/health", summary: "Liveness, and whether calls are taken", reply: HEALTH },
  { ...open, method: "GET", path: "/health/live", summary: "200 while the process answers", reply: HEALTH },
  {
    ...open,
    method: "GET",
    path: "/health/ready",
    summary: "200 while calls are taken, and otherwise 503",
    reply: HEALTH,
  },
  {
    ...open,
    method: "POST",
    path: "/session",
    summary: "Log in, and get a cookie",
    body: schemaOf(loginSchema, "partial"),
  },
];

function describe(operation: Operation): JsonObject {
  const { method, path, summary, description, tag, parameters, body, reply, headers, isOpen } = operation;
  const csv = path.endsWith("/routes") ? { "text/csv": { schema: TEXT } } : {};
  // A reply has one schema: generators would make a union of those that a parameter chooses between.
  const content = typeof reply === "string" ? { [reply]: { schema: TEXT } } : reply && json(reply);
  return {
    operationId: method.toLowerCase() + path.replace(/\{.*?\}/g, "one").replace(/\W+/g, "_"),
    summary,
    description,
    tags: [tag],
    security: isOpen ? [] : undefined,
    parameters: [
      ...[...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => ({ name, in: "path", required: true, schema: TEXT })),
      ...parameters,
      ...parametersNamed(method === "GET" ? ["If-None-Match"] : []),
    ],
    requestBody: body && { content: { ...json(body), ...(method === "PUT" && csv) } },
    responses: {
      200: content ? { description: "Success.", headers, content } : reference("responses", "Done"),
      304: method === "GET" ? { description: "Unchanged since the ETag in If-None-Match." } : undefined,
      "4XX": reference("responses", "Failure"),
      "5XX": reference("responses", "Failure"),
    },
  };
}

export function openApi(): JsonObject {
  const operations = [...treeOperations(rootType, ""), ...ACTIONS.map(actionOperation), ...OPEN_OPERATIONS];
  const paths: Record<string, MutableJson> = {};
  for (const operation of operations)
    (paths[operation.path] ??= {})[operation.method.toLowerCase()] = describe(operation);
  return {
    openapi: "3.1.0",
    info: {
      title: "Trunkline",
      version: VERSION,
      description:
        "A VoIP gateway whose whole configuration is a REST tree. A body may also be YAML, under a YAML Content-Type.",
      license: { name: "MIT", identifier: "MIT" },
    },
    servers: [{ url: "/" }],
    security: [{ basic: [] }, { cookie: [] }, { token: [] }],
    tags: [...new Set(operations.map(({ tag }) => tag))].map((name) => ({
      name,
      description: name === "operations" ? "Requests beyond reading and editing the tree." : `The collection ${name}.`,
    })),
    paths,
    components: {
      schemas: { Documentation: DOCUMENTATION, ...Object.fromEntries(elementSchemas(rootType)) },
      parameters: {
        ...Object.fromEntries(Object.entries(TREE_PARAMETERS).map((entry) => [entry[0], queryParameter(entry)])),
        ...Object.fromEntries(
          Object.entries(CONDITIONS).map(([name, description]) => [
            name,
            { name, in: "header", description, schema: TEXT },
          ]),
        ),
      },
      responses: {
        Done: {
          description: "Done, and durable.",
          content: json(replyWith({ message: TEXT, ...COUNTED, "file?": FILE_PREVIEW, "warnings?": FAULTS })),
        },
        Failure: {
          description: "Nothing was changed.",
          content: json(replyWith({ message: TEXT, errors: FAULTS, "warnings?": FAULTS })),
        },
      },
      securitySchemes: {
        basic: { type: "http", scheme: "basic" },
        cookie: { type: "apiKey", in: "cookie", name: COOKIE },
        token: { type: "http", scheme: "bearer" },
      },
    },
  };
}
