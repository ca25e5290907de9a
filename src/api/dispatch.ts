/** Finds what answers a request: an action, or else the tree. */
import { rootType } from "../../schemas/tree.js";
import { SECTIONS } from "../../schemas/user-group.js";
import { demand } from "../access/rights.js";
import { visibleFailure } from "../access/visibility.js";
import type { Path } from "../tree/element.js";
import { visibleChildren } from "../tree/resolve.js";
import type { Eventually } from "../util/async.js";
import { Failure } from "../util/failure.js";
import { own } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { parametersOf, type Action } from "./actions/action.js";
import { ACTIONS } from "./actions/all.js";
import { forward } from "./forward.js";
import { withRechecks } from "./recheck.js";
import { MethodNotAllowed, type ApiRequest, type Reply, type Services } from "./request.js";
import { canRead, readTree } from "./tree-reads.js";
import { writeTree } from "./tree-writes.js";

/** By number of steps. A step of undefined takes any name. */
const patterns = new Map<number, { action: Action; steps: (string | undefined)[] }[]>();
for (const action of ACTIONS) {
  const steps = action.path
    .split("/")
    .slice(1)
    .map((step) => (step.startsWith("{") ? undefined : step));
  obtain(patterns, steps.length, () => []).push({ action, steps });
}

/** Whether the tree has a place of this form, whatever the names in it. */
function isInTree(path: Path): boolean {
  let type: typeof rootType | undefined = rootType;
  for (let at = 0; at < path.length; at += 2) type = own(type?.children, path[at] ?? "");
  return type !== undefined;
}

/** Answers a request, with no error that quotes what its sender may not read. */
export async function dispatch(request: ApiRequest, services: Services): Promise<Reply> {
  try {
    return await route(withRechecks(request, services), services);
  } catch (error) {
    throw error instanceof Failure ? visibleFailure(request.actor, error) : error;
  }
}

function route(request: ApiRequest, services: Services): Eventually<Reply> {
  const { method, path, actor, query } = request;
  const fitting =
    patterns
      .get(path.length)
      ?.filter(({ steps }) => steps.every((step, at) => step === undefined || step === path[at])) ?? [];
  const found = fitting.find(({ action }) => action.method === method);
  if (found) {
    const { action, steps } = found;
    for (const section of SECTIONS) demand(actor, section, action.needs[section] ?? "None");
    query.allowOnly(Object.keys(parametersOf(action)));
    let system: string | undefined;
    if (!action.staysLocal) system = action.path.startsWith("/systems/") ? path[1] : query.text("system");
    if (system !== undefined && system !== services.system) return forward(request, services, system);
    return action.run(request, services, ...path.filter((_name, at) => steps[at] === undefined));
  }
  if (fitting.length > 0 && !isInTree(path)) {
    throw new MethodNotAllowed(
      fitting.map(({ action }) => action.method),
      `${method} is not possible here`,
    );
  }
  if (path.length > 0) return method === "GET" ? readTree(request, services) : writeTree(request, services);
  if (method !== "GET") throw new MethodNotAllowed(["GET"], `${method} is not possible here`);
  query.allowOnly([]);
  return {
    body: Object.fromEntries(
      visibleChildren(rootType).flatMap(([key, type]) => (canRead(actor)(type) ? [[key, {}]] : [])),
    ),
  };
}
