/** The OpenAPI description, made from the tree of schemas and the table of actions. */
import type { Attribute } from "../../schemas/kit.js";
import { rootType, type ElementType } from "../../schemas/tree.js";
import { describeAttribute } from "../tree/document.js";
import { visibleChildren } from "../tree/resolve.js";
import { META } from "../tree/values.js";
import type { JsonObject, MutableJson } from "../util/json.js";
import { VERSION } from "../util/package.js";
import { FAULTS, OBJECT, parametersOf, replyWith, SWITCH, TEXT, type Action } from "./actions/action.js";
import { ACTIONS } from "./actions/all.js";
import { loginSchema } from "./app.js";
import { COOKIE } from "./authenticate.js";
import { COLLECTION_PARAMETERS, ELEMENT_PARAMETERS } from "./tree-reads.js";
import { methodsOf, WRITE_PARAMETERS } from "./tree-writes.js";

const TREE_PARAMETERS: Readonly<Record<string, string>> = {
  recursive: "yes expands collections at every depth. A write is always as deep as its body.",
  documentation: "yes describes the attributes instead.",
  limit: "Return at most this many members. X-Total-Count has the number of all.",
  offset: "Skip this many members, in order of name.",
  filter: "Only members whose name or attributes contain this text, in any case.",
  format: "json or, for routes, csv.",
  strict: "no skips unknown attributes with a warning.",
  untyped: "yes reads JSON as YAML is read: the schema decides what is text and what a number.",
  replace: "yes makes the body the whole truth: what it omits is deleted or returns to its default.",
  copy_from: "Start from a copy of this member, secrets included.",
};

const reference = (kind: string, name: string) => ({ $ref: `#/components/${kind}/${name}` });
const nameOf = (type: ElementType) =>
  type.title.replace(/(?:^|\W+)(\w)/g, (_all, letter: string) => letter.toUpperCase());
const json = (schema: JsonObject) => ({ "application/json": { schema } });

function schemaOf(attribute: Attribute): JsonObject {
  const { properties, items, additionalProperties: further, ...plain } = attribute;
  return {
    ...plain,
    description: describeAttribute(attribute) || undefined,
    items: items && schemaOf(items),
    properties: properties && {
      ...Object.fromEntries(Object.entries(properties).map(([key, inner]) => [key, schemaOf(inner)])),
      [META]: OBJECT,
    },
    additionalProperties: typeof further === "object" ? schemaOf(further) : further,
  };
}

const collectionOf = (type: ElementType) => ({
  type: "object",
  properties: { [META]: OBJECT },
  additionalProperties: reference("schemas", nameOf(type)),
});

interface Operation extends Pick<Action, "method" | "path" | "summary" | "reply"> {
  readonly tag: string;
  readonly parameters: readonly JsonObject[];
  readonly body?: JsonObject;
  readonly description?: string;
  readonly isOpen?: boolean;
}

function* treeOperations(parent: ElementType, base: string, schemas: MutableJson): Generator<Operation> {
  for (const [key, type] of visibleChildren(parent)) {
    const children = Object.fromEntries(visibleChildren(type).map(([inner, child]) => [inner, collectionOf(child)]));
    const own = schemaOf(type.schema);
    schemas[nameOf(type)] = { ...own, properties: Object.assign({}, own.properties, children) };
    const [collection, element] = [`${base}/${key}`, `${base}/${key}/{${key.replace(/s$/, "")}}`];
    const [one, all] = [reference("schemas", nameOf(type)), collectionOf(type)];
    const common = { tag: key, description: `Needs a right in the section ${type.section}.` };
    const parameters = (names: readonly string[] = []) => names.map((name) => reference("parameters", name));
    const documented = (schema: JsonObject) => ({ anyOf: [schema, reference("schemas", "Documentation")] });
    const forms = [
      {
        path: collection,
        isElement: false,
        schema: all,
        summaries: { GET: `List ${key}`, PUT: `Change several ${key}`, POST: `Add to ${key}` },
      },
      {
        path: element,
        isElement: true,
        schema: one,
        summaries: {
          GET: `Read one of ${key}; the name new gives the defaults`,
          PUT: `Change or rename one of ${key}`,
          POST: `Add to ${key} under this name`,
          DELETE: `Delete one of ${key}`,
        },
      },
    ];
    for (const { path, isElement, schema, summaries } of forms) {
      for (const method of ["GET", "PUT", "POST", "DELETE"] as const) {
        if (!methodsOf(type, isElement).includes(method)) continue;
        const shared = { ...common, method, path, summary: summaries[method] ?? "" };
        if (method === "GET")
          yield {
            ...shared,
            parameters: parameters(isElement ? ELEMENT_PARAMETERS : COLLECTION_PARAMETERS),
            reply: documented(schema),
          };
        else
          yield {
            ...shared,
            parameters: parameters(WRITE_PARAMETERS[method]),
            body: method === "DELETE" ? undefined : method === "PUT" ? schema : one,
          };
      }
    }
    yield* treeOperations(type, element, schemas);
  }
}

function actionOperation(action: Action): Operation {
  const rights = Object.entries(action.needs).map(([section, level]) => `${level} in the section ${section}`);
  return {
    ...action,
    tag: "operations",
    description: rights.length > 0 ? `Needs ${rights.join(" and ")}.` : undefined,
    parameters: Object.entries(parametersOf(action)).map(([name, description]) => ({
      name,
      in: "query",
      description,
      schema: TEXT,
    })),
    body: action.body && schemaOf(action.body),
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
  { ...open, method: "POST", path: "/session", summary: "Log in, and get a cookie", body: schemaOf(loginSchema) },
];

function describe({ method, path, summary, description, tag, parameters, body, reply, isOpen }: Operation): JsonObject {
  const csv = path.endsWith("/routes") ? { "text/csv": { schema: TEXT } } : {};
  const content = typeof reply === "string" ? { [reply]: { schema: TEXT } } : reply && { ...json(reply), ...csv };
  return {
    operationId: method.toLowerCase() + path.replace(/\{.*?\}/g, "one").replace(/\W+/g, "_"),
    summary,
    description,
    tags: [tag],
    security: isOpen ? [] : undefined,
    parameters: [
      ...[...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => ({ name, in: "path", required: true, schema: TEXT })),
      ...parameters,
    ],
    requestBody: body && { content: { ...json(body), ...(method === "PUT" && csv) } },
    responses: {
      200: content ? { description: "Success.", content } : reference("responses", "Done"),
      304: method === "GET" ? { description: "Unchanged since the ETag in If-None-Match." } : undefined,
      "4XX": reference("responses", "Failure"),
      "5XX": reference("responses", "Failure"),
    },
  };
}

export function openApi(): JsonObject {
  const schemas: MutableJson = {
    Documentation: {
      type: "object",
      description: "Each attribute's description and type.",
      minProperties: 1,
      properties: { [META]: OBJECT },
      additionalProperties: {
        anyOf: [replyWith({ description: TEXT, type: TEXT }), reference("schemas", "Documentation")],
      },
    },
  };
  const operations = [...treeOperations(rootType, "", schemas), ...ACTIONS.map(actionOperation), ...OPEN_OPERATIONS];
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
      schemas,
      parameters: Object.fromEntries(
        Object.entries(TREE_PARAMETERS).map(([name, description]) => [
          name,
          { name, in: "query", description, schema: TEXT },
        ]),
      ),
      responses: {
        Done: { description: "Done, and durable.", content: json(replyWith({ message: TEXT, "warnings?": FAULTS })) },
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
