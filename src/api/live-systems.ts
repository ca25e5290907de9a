/** Legs, mixers and events live on the system that carries their calls. Any node reaches those of all. */
import { Failure } from "../util/failure.js";
import { objectOf, textOf, type JsonObject } from "../util/json.js";
import { quote } from "../util/words.js";
import { forward } from "./forward.js";
import { Query, type ApiRequest, type Reply, type Services } from "./request.js";

/** The other running systems, unless the request names the one that it is for. */
export function otherSystems({ query }: ApiRequest, { cluster, store, system }: Services): string[] {
  if (!cluster || query.text("system") !== undefined) return [];
  return cluster
    .nodesIn(store.state.root)
    .flatMap(({ name, state }) => (state === "up" && name !== system ? name : []));
}

/** Puts a request to one system alone. */
export function askSystem(request: ApiRequest, services: Services, system: string): Promise<Reply> {
  const search = new URLSearchParams(request.query.search);
  search.set("system", system);
  return forward({ ...request, query: new Query(search.toString()) }, services, system);
}

/** Throws what the other system refused with. */
export function bodyOf({ status = 200, body }: Reply): JsonObject {
  if (status !== 200) throw new Failure(status, textOf(objectOf(body).message));
  return objectOf(body);
}

/** An operation of this system's runtime. One that lacks it is named. */
export async function operate({ host, runtime }: Services, name: string, input: JsonObject): Promise<JsonObject> {
  try {
    return objectOf(await host.operate(name, input));
  } catch (error) {
    const isMissing = error instanceof Failure && error.status === 501 && error.message.includes(`"${name}"`);
    throw isMissing ? new Failure(501, `The runtime ${quote(runtime)} cannot control live calls`) : error;
  }
}
