/** GET, anywhere in the tree. */
import { isAscii } from "node:buffer";
import { configurationType, routeType, type ElementType } from "../../schemas/tree.js";
import { demand, may, type Actor } from "../access/rights.js";
import { writeRouteTableInSteps } from "../csv/routes.js";
import { readRoute } from "../deploy/routing/stored-routes.js";
import { editorOf } from "../deploy/install.js";
import { activeConfiguration } from "../deploy/revisions.js";
import { differsInSteps } from "../tree/diff.js";
import { documentType } from "../tree/document.js";
import { Draft } from "../tree/draft.js";
import { childOf, elementAt, pathText, type Element } from "../tree/element.js";
import { renderCollection, renderElement, renderElementInSteps, withMeta, type View } from "../tree/render.js";
import { notFound, resolve, type Place } from "../tree/resolve.js";
import { defaultsOf } from "../tree/values.js";
import { Failure } from "../util/failure.js";
import type { JsonObject } from "../util/json.js";
import { encodeInSteps } from "../util/long-text.js";
import { inTurns, mapInSteps, type Steps } from "../util/steps.js";
import { etagOf, isFresh, versionOf } from "./etags.js";
import type { ApiRequest, Reply, Services } from "./request.js";
import { selectNames } from "./selection.js";

export const ELEMENT_PARAMETERS = ["recursive", "documentation"];
export const COLLECTION_PARAMETERS = [...ELEMENT_PARAMETERS, "limit", "offset", "filter", "called", "sort", "format"];

const MARK = "\uFEFF";

export const canRead =
  (actor: Actor) =>
  (type: ElementType): boolean =>
    may(actor, type.section);

/** A configuration's read-only attributes. */
async function stateOf(configuration: Element, { store, validator }: Services): Promise<JsonObject> {
  const { root } = store.state;
  const runners = [...childOf(root, "systems")].filter(
    ([, system]) => system.values.active_configuration === configuration.values.name,
  );
  let isUnapplied = false;
  for (const [system] of runners)
    isUnapplied ||= await inTurns(differsInSteps(activeConfiguration(root, system), configuration, configurationType));
  return {
    validation_status: (await validator.isValid(configuration, store.blobs)) ? "Successful" : "Failed",
    unapplied_changes: isUnapplied,
  };
}

/** What a POST with only a name would create. */
function newElement({ path, type }: Place, view: View, { store, site }: Services): JsonObject {
  const blank = { stamp: 0, values: defaultsOf(type.schema), children: {} };
  const values = { ...blank.values, ...(type.fixedName && { name: type.fixedName }) };
  if (!view.recursive || Object.keys(type.children).length === 0)
    return renderElement({ ...blank, values }, type, view);
  const draft = new Draft(store.state);
  const made = editorOf(draft, site).create(path.slice(0, -1), {}, `new ${draft.base.stamp}`);
  return renderElement({ ...blank, values, children: draft.get(made)?.children ?? {} }, type, view);
}

const metaOf = ({ path }: Place, { meta }: View) => (meta ? withMeta({}, pathText(path)) : undefined);

function* readCollection(
  place: Place,
  all: readonly string[],
  { query }: ApiRequest,
  view: View,
  root: Element,
): Steps<Reply> {
  const { collection, type, path } = place;
  const offset = query.count("offset", 0);
  const names = all.slice(offset, offset + query.count("limit", all.length));
  const headers = { "X-Total-Count": String(all.length) };
  const format = query.text("format") ?? "json";
  if (format === "json")
    return { body: yield* renderCollection(collection, type, view, names, metaOf(place, view)), headers };
  if (format !== "csv" || type !== routeType)
    throw new Failure(400, "The parameter format must be json or, for routes, csv");
  const routes = yield* mapInSteps(names, (name) => readRoute(collection.get(name)?.values ?? {}));
  const table = yield* writeRouteTableInSteps(
    routes,
    childOf(elementAt(root, path.slice(0, -1)), "route_columns").names(),
  );
  const bytes = yield* encodeInSteps([MARK, ...table]);
  // Without the mark, Excel reads UTF-8 as the local code page.
  const unmarked = bytes.subarray(Buffer.byteLength(MARK));
  return {
    body: isAscii(unmarked) ? unmarked : bytes,
    headers: { ...headers, "Content-Type": "text/csv; charset=utf-8" },
  };
}

export async function readTree(request: ApiRequest, services: Services): Promise<Reply> {
  const { path, query, actor } = request;
  const { root } = services.store.state;
  const place = resolve(root, path, (type) => demand(actor, type.section));
  const { type, name, element } = place;
  query.allowOnly(name === undefined ? COLLECTION_PARAMETERS : ELEMENT_PARAMETERS);
  const view: View = {
    recursive: query.flag("recursive"),
    meta: services.meta,
    blobs: services.store.blobs,
    canRead: canRead(actor),
  };
  const finish = (body: JsonObject) => (services.meta ? withMeta(body, pathText(path)) : body);
  if (name !== undefined && name !== "new" && !element) throw notFound(place);
  if (query.flag("documentation")) return { body: finish(documentType(type, view.recursive)) };
  if (name === "new") return { body: finish(newElement(place, view, services)) };

  let shown: Element[] = [];
  if (type === configurationType) {
    if (element) shown = [element];
    else if (view.recursive) shown = Array.from(place.collection, ([, member]) => member);
  }
  const states = new Map<Element, JsonObject>();
  for (const configuration of shown) states.set(configuration, await stateOf(configuration, services));
  // What a reply leaves out depends on the reader's rights.
  const variant =
    states.size > 0 ? JSON.stringify([...states.values(), Object.values(type.children).map(view.canRead)]) : "";
  const ETag = etagOf(versionOf(root, path) ?? "", variant);
  // Where a number goes depends on more than the routes, which are all that the ETag stands for.
  if (!query.text("called") && isFresh(request, ETag)) return { status: 304, headers: { ETag } };
  const stateful = states.size > 0 ? { ...view, derive: (member: Element) => states.get(member) } : view;
  if (element) {
    const body = await inTurns(renderElementInSteps(element, type, stateful, metaOf(place, view)));
    return { body, headers: { ETag } };
  }
  const names = await selectNames(place, query, root, services);
  const { body, headers } = await inTurns(readCollection(place, names, request, stateful, root));
  return { body, headers: { ...headers, ETag } };
}
