/** Each node holds the phones that registered at it. Any node answers for all. */
import { cursorOf, registrationKey } from "../runtime/registration-order.js";
import { Failure, messageOf, type Fault } from "../util/failure.js";
import { listOf, textOf, objectOf, type JsonObject } from "../util/json.js";
import { askSystem, bodyOf, otherSystems } from "./live-systems.js";
import type { ApiRequest, Services } from "./request.js";

export interface SystemReply {
  readonly system: string;
  readonly body: JsonObject;
}

/** A node that cannot answer, such as one of release 0.1.0, is named in a warning. One that has no such phone is not. */
export async function askOthers(
  request: ApiRequest,
  services: Services,
): Promise<{ replies: SystemReply[]; warnings: Fault[] }> {
  const replies: SystemReply[] = [];
  const warnings: Fault[] = [];
  if (request.query.text("system") === undefined)
    await services.cluster?.stateOf(services.system).catch(() => undefined);
  const ask = async (system: string) => {
    try {
      replies.push({ system, body: bodyOf(await askSystem(request, services, system)) });
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (error.status === 404 && error.message.includes(" is not registered")) return;
      warnings.push({
        path: `/systems/${system}`,
        message: `The phones of ${system} are left out: ${messageOf(error)}`,
      });
    }
  };
  await Promise.all(otherSystems(request, services).map(ask));
  return { replies, warnings };
}

const keyOf = ({ domain, user, contact }: JsonObject) =>
  registrationKey({ domain: textOf(domain), user: textOf(user), contact: textOf(contact) });

/** A contact that is registered at two nodes has a row for each. Both stay on one page, since they have one cursor. */
export function mergePages(pages: readonly SystemReply[], limit: number): JsonObject {
  const rows = pages
    .flatMap(({ system, body }) => listOf(body.registrations).map((row) => ({ ...objectOf(row), system })))
    .map((row) => ({ row, key: keyOf(row), order: `${keyOf(row)}\0${row.system}` }))
    .sort((a, b) => (a.order < b.order ? -1 : 1));
  const last = rows.slice(0, limit).at(-1)?.key ?? "";
  const shown = rows.filter(({ key }) => key <= last);
  const hasMore = shown.length < rows.length || pages.some(({ body }) => body.next !== null);
  return {
    registrations: shown.map(({ row }) => row),
    total: pages.reduce((sum, { body }) => sum + Number(body.total), 0),
    next: hasMore ? cursorOf(last) : null,
  };
}
