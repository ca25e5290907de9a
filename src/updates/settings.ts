/** Checks the automatic updates that a request writes, and keeps their records in step. */
import type { AutomaticUpdate } from "../../schemas/automatic-update.js";
import { rightsOf } from "../access/rights.js";
import { certificatesIn } from "../tree/private-keys.js";
import type { Draft } from "../tree/draft.js";
import { childOf, elementAt, pathText, type Element } from "../tree/element.js";
import { Failure, summarize } from "../util/failure.js";
import { quote } from "../util/words.js";
import { readUpdate, recordOf, recordPath, UPDATES, updatesIn } from "./records.js";

const MOST_UPDATES = 200;
const OWN_HEADERS = /^(host|connection|content-.*|transfer-encoding|accept-encoding|user-agent|if-.*|range)$/i;

const targetOf = ({ configuration, kind, file }: AutomaticUpdate) => JSON.stringify([configuration, kind, file]);
const originOf = (update: AutomaticUpdate) => JSON.stringify([update.url, update.sheet, targetOf(update)]);
const scheduleOf = ({ enabled, interval, daily_at }: AutomaticUpdate) => JSON.stringify([enabled, interval, daily_at]);

function* faultsOf(update: AutomaticUpdate, root: Element): Generator<[attribute: string, complaint: string]> {
  const { kind, user_group: group, daily_at: time } = update;
  for (const key of ["url", "configuration", "user_group"] as const) if (update[key] === "") yield [key, "is needed"];
  if (/<MAC>/i.test(update.url)) yield ["url", "has <MAC>, which nothing replaces: write the whole URL"];
  if (kind !== "source" && update.file === "") yield ["file", `is needed, to name the ${kind.replace("_", " ")}`];
  for (const key of ["file", "sheet"] as const)
    if (kind === "source" && update[key] !== "") yield [key, "is not for a source, which is the whole configuration"];
  if (kind !== "source" && group !== "" && rightsOf(root, group)("file_db") !== "Read/Write")
    yield ["user_group", `${quote(group)} must be a group with Read/Write in the section file_db`];
  if (time !== "" && !/^([01]?\d|2[0-3]):[0-5]\d$/.test(time))
    yield ["daily_at", "is not one time on the 24-hour clock, such as 03:30. Its zone is the gateway's time_zone"];
  if (time !== "" && update.interval !== "") yield ["daily_at", "cannot go with interval: give one of them"];
  if (update.user.includes(":")) yield ["user", "may not hold a colon: the password goes in password"];
  if (update.password !== "" && update.user === "") yield ["password", "needs a user. A token goes in authorization"];
  if (OWN_HEADERS.test(update.authorization_header)) yield ["authorization_header", "is a header of HTTP itself"];
  if (update.authorization !== "" && /^authorization$/i.test(update.authorization_header)) {
    if (update.user !== "") yield ["authorization", "cannot go with user, since both set the same header"];
    if (!/^[\w-]+ \S/.test(update.authorization)) yield ["authorization", "needs its scheme, as in Bearer TOKEN"];
  }
  if (update.trusted_certificates !== "" && certificatesIn(update.trusted_certificates).length === 0)
    yield ["trusted_certificates", "must be the PEM text of certificates, and not the name of a file"];
  const rival = updatesIn(root).find(
    (other) => other.enabled && other.name !== update.name && targetOf(other) === targetOf(update),
  );
  if (rival && update.enabled) yield ["file", `is updated by ${quote(rival.name)} already`];
}

function check(update: AutomaticUpdate, root: Element): void {
  const errors = Array.from(faultsOf(update, root), ([key, complaint]) => ({
    path: pathText([UPDATES, update.name, key]),
    message: `${key} ${complaint}`,
  }));
  if (errors.length > 0)
    throw new Failure(422, `Automatic update ${quote(update.name)} is not valid: ${summarize(errors)}`, errors);
}

/** Throws 422 at an update that could not work. */
export function settleUpdates(draft: Draft, now: number, author: string): void {
  const { root: base } = draft.base;
  const changed = childOf(base, UPDATES).differences(childOf(draft.root, UPDATES));
  if (changed.length === 0) return;
  if (childOf(draft.root, UPDATES).size > MOST_UPDATES)
    throw new Failure(422, `There may be at most ${MOST_UPDATES} automatic updates`);
  const removed = updatesIn(base).filter(({ name }) => !draft.get([UPDATES, name]));
  for (const update of updatesIn(draft.root).filter(({ name }) => changed.includes(name))) {
    check(update, draft.root);
    const stored = elementAt(base, [UPDATES, update.name]);
    // One that is renamed still knows what was rolled back.
    const earlier = stored ? readUpdate(stored.values) : removed.find((each) => targetOf(each) === targetOf(update));
    const record = recordOf(base, earlier?.name ?? update.name);
    const isSameOrigin = earlier !== undefined && originOf(earlier) === originOf(update);
    const isSameTarget = earlier?.kind === update.kind && earlier.file === update.file;
    draft.set(recordPath(update.name), {
      ...record,
      ...(!(earlier && scheduleOf(earlier) === scheduleOf(update)) && { scheduled_at: now }),
      ...(!isSameOrigin && { etag: "", last_modified: "", problem: "", retries: 0, started_at: 0, scheduled_at: now }),
      ...(!isSameTarget && { content: "", activations: [], rejected: [], succeeded_at: 0, changed_at: 0 }),
      ...(earlier?.url !== update.url && { url_set_by: author }),
      ...(!stored && { running_on: "" }),
    });
  }
  for (const { name } of removed) if (draft.get(recordPath(name))) draft.remove(recordPath(name));
}
