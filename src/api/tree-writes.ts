/** POST, PUT and DELETE, anywhere in the tree. */
import { configurationType, routeType, type ElementType } from "../../schemas/tree.js";
import { auditInSteps } from "../access/audit.js";
import { guardCentralTokens, guardLoginServers, guardTokenRenewal } from "../access/central/settings.js";
import { hashPassword } from "../access/passwords.js";
import { demand, guardAccounts, may } from "../access/rights.js";
import { tokenWithDigest } from "../access/tokens.js";
import { visibleFault } from "../access/visibility.js";
import { isOneLine, LOST_LINE_ENDS } from "../csv/table.js";
import { editorOf, siteFor } from "../deploy/install.js";
import { countChanges, describeCounts, type Counts } from "../tree/counts.js";
import { Draft } from "../tree/draft.js";
import type { EditOptions } from "../tree/edit-options.js";
import type { Editor } from "../tree/editor.js";
import { lastOf, pathText, type Path } from "../tree/element.js";
import { existing, notFound, resolve, type Place } from "../tree/resolve.js";
import { META, NOT_SHOWN, typeAt } from "../tree/values.js";
import { settleUpdates } from "../updates/settings.js";
import type { Eventually } from "../util/async.js";
import { Failure, type Fault } from "../util/failure.js";
import { isObject, objectOf, textOf, type Json, type JsonObject } from "../util/json.js";
import { decodeInSteps, joinLazily, notePieces } from "../util/long-text.js";
import { inTurns, type Steps } from "../util/steps.js";
import { quote } from "../util/words.js";
import { COUNT, SWITCH } from "./actions/action.js";
import { mediaTypeOf, readBody, readTable, type Body } from "./body.js";
import { checkPreconditions, etagOf, versionOf } from "./etags.js";
import { previewFile } from "./file-preview.js";
import { done, headerOf, MethodNotAllowed, type ApiRequest, type Reply, type Services } from "./request.js";
import { readRoutesCsv } from "./routes-csv.js";

export const WRITE_PARAMETERS: Readonly<Record<string, readonly string[]>> = {
  POST: ["strict", "untyped", "recursive", "copy_from", "sheet", "dry_run"],
  PUT: ["strict", "untyped", "recursive", "replace", "sheet", "dry_run"],
  DELETE: ["dry_run"],
};
const MOST_PASSWORDS = 100;

export function methodsOf(type: ElementType, isElement: boolean): string[] {
  if (type.madeBy) return isElement ? ["GET", "PUT", "DELETE"] : ["GET"];
  if (type.follows) return ["GET", "PUT"];
  return isElement ? ["GET", "PUT", "POST", "DELETE"] : ["GET", "PUT", "POST"];
}

/** Hashes the passwords of a body, or of its members, ahead of the edit. */
async function hashPasswords(type: ElementType, body: Json): Promise<(password: string) => string> {
  const keys = Object.keys(type.schema.properties).filter(
    (key) => type.schema.properties[key]?.["x-secret"] === "hashed",
  );
  const holders = keys.length > 0 && isObject(body) ? [body, ...Object.values(body)] : [];
  const passwords = holders
    .flatMap((holder) => keys.map((key) => textOf(objectOf(holder)[key])))
    .filter((text) => text !== "" && text !== NOT_SHOWN);
  if (passwords.length > MOST_PASSWORDS)
    throw new Failure(413, `One request may set at most ${MOST_PASSWORDS} passwords`);
  const hashes: { password: string; hash: string }[] = [];
  for (const password of passwords) hashes.push({ password, hash: await hashPassword(password.slice(0, 1025)) });
  return (password) =>
    hashes.splice(
      hashes.findIndex((each) => each.password === password),
      1,
    )[0]?.hash ?? "";
}

/** An editor with the rights and the parameters of a request. */
export function editorFor(
  draft: Draft,
  { actor, path, query }: ApiRequest,
  services: Services,
  options: Partial<EditOptions>,
): Editor {
  return editorOf(draft, siteFor(draft, path, services), {
    levelOf: actor.levelOf,
    replace: query.flag("replace"),
    strict: query.flag("strict", true),
    ...options,
  });
}

export interface Written {
  readonly path: Path;
  readonly message: string;
  readonly warnings: readonly Fault[];
  /** Where the element was, if it has been renamed. */
  readonly from?: Path;
}

/** In the reply to a bulk write or a dry run. */
export const COUNTED = { "added?": COUNT, "changed?": COUNT, "deleted?": COUNT, "dry_run?": SWITCH };

/** The reply to ?dry_run=yes. */
const notDone = (counts: Counts, warnings: readonly Fault[], file: JsonObject | undefined): Reply =>
  done(`Nothing was written. It would be ${describeCounts(counts)}`, warnings, { ...counts, dry_run: true, file });

/** Whether a write to `path` can touch many elements. */
const isBulk = (path: Path) => path.length % 2 === 1 || Object.keys(typeAt(path).children).length > 0;

function guardTokens({ base, root }: Draft, { login, credential }: ApiRequest, now: number): void {
  if (login?.central) guardCentralTokens(base.root, root, login.central.source, now);
  const token = credential?.kind === "token" ? tokenWithDigest(base.root, credential.digest, -Infinity) : undefined;
  if (token) guardTokenRenewal(base.root, root, token.maker);
}

/** The one way that a request changes the tree: check the precondition, edit, guard, audit, make durable. */
export async function write(
  request: ApiRequest,
  services: Services,
  action: string,
  edit: (draft: Draft) => Eventually<Written>,
): Promise<Reply> {
  const attempt = async (draft: Draft) => {
    // The audit does so too, but only for an edit that has succeeded and changed something.
    request.actor.recheck?.(draft.root);
    checkPreconditions(request, draft.root, request.path);
    const written = await edit(draft);
    guardAccounts(draft.base.root, draft.root, request.actor);
    guardTokens(draft, request, services.clock.now());
    const doubts = guardLoginServers(draft.base.root, draft.root, request.actor);
    settleUpdates(draft, services.clock.now(), request.actor.name);
    const warnings = [...written.warnings, ...doubts].map((fault) => visibleFault(request.actor, fault));
    const count = () => inTurns(countChanges(draft.base.root, draft.root, written.path, written.from));
    return { ...written, warnings, count };
  };
  if (request.query.flag("dry_run")) {
    const draft = new Draft(services.store.state);
    const { count, warnings, path } = await attempt(draft);
    return notDone(await count(), warnings, await previewFile(draft, path, services));
  }
  const { message, warnings, counts, version } = await services.store.update(async (draft) => {
    const written = await attempt(draft);
    const counts = request.method !== "DELETE" && isBulk(written.path) ? await written.count() : {};
    const audited = { action, path: pathText(written.path), message: written.message };
    if (draft.changes.length > 0) await inTurns(auditInSteps(draft, request.actor, audited, services.clock.now()));
    return { ...written, counts, version: versionOf(draft.root, written.path) };
  });
  return { ...done(message, warnings, counts), headers: version === undefined ? {} : { ETag: etagOf(version) } };
}

function fileBody(pieces: readonly string[]): Body {
  const value = { content: joinLazily(pieces) };
  notePieces(value, "content", pieces);
  return { value, untyped: false };
}

/** A file can be sent as it is, under its own media type. */
async function bodyFor(request: ApiRequest, { type, name }: Place): Promise<Body> {
  const encoding = name === undefined ? undefined : type.schema.properties.content?.["x-blob"];
  const table = encoding === "text" ? await readTable(request) : undefined;
  // A title comes first, and a number is among the cells that follow it.
  if (table?.every(isOneLine) && /^\W?[a-z].*([,;\t|]"?\+?\d|[a-z]\+?\d+[,;\t|])/i.test(table[0] ?? ""))
    throw new Failure(400, `The file ${LOST_LINE_ENDS}`);
  if (table) return fileBody(table);
  if (encoding === "base64" && mediaTypeOf(request).startsWith("audio/"))
    return fileBody(await inTurns(decodeInSteps(await request.bytes(), "base64")));
  return readBody(request);
}

function remove(request: ApiRequest, services: Services, { type, path }: Place): Promise<Reply> {
  return write(request, services, "delete", async (draft) => {
    existing(draft.root, path);
    const editor = editorFor(draft, request, services, {});
    await inTurns(editor.removeInSteps(path));
    return {
      path,
      message: `${type.title} ${quote(lastOf(path))} was deleted`,
      warnings: await inTurns(editor.finishInSteps(`${type.title} deletion`)),
    };
  });
}

/** A token is no user, and so has no password of its own. */
const isOwnAccount = ({ method, path, login }: ApiRequest) =>
  method === "PUT" && path.length === 2 && path[0] === "users" && path[1] === login?.user && !login?.central;

/** The one edit that needs no right. `request.path` is the user's. */
export async function setOwnPassword(
  request: ApiRequest,
  services: Services,
  { value, untyped }: Body,
): Promise<Reply> {
  const { path } = request;
  const change = { pass: value };
  const hashOf = await hashPasswords(typeAt(path), change);
  return write(request, services, "update", (draft) => {
    const editor = editorFor(draft, request, services, { untyped, hashOf, levelOf: () => "Read/Write" });
    editor.update(path, change);
    return { path, message: `User ${quote(lastOf(path))} was updated`, warnings: editor.finish("User update") };
  });
}

/** As the vendor's clients do it. Basic has shown the current password, which a cookie does not. */
async function changeOwnPassword(request: ApiRequest, services: Services): Promise<Reply> {
  const { path, actor, query } = request;
  const { value, untyped } = await readBody(request);
  const body = objectOf(value);
  const user = existing(services.store.state.root, path).values;
  // Clients send back the rest of the user as they read it. A guess at it must not be confirmed to one who cannot read it.
  const isUnchanged = (key: string) => (key === "name" || may(actor, "users")) && body[key] === user[key];
  const isOnlyPassword = Object.keys(body).every((key) => key === "pass" || key === META || isUnchanged(key));
  if (!isOnlyPassword || !body.pass)
    throw new Failure(
      403,
      "Without Read/Write in the section users, you may only set your own pass, and not to nothing",
    );
  if (headerOf(request, "authorization") === "")
    throw new Failure(403, "This needs your current password: use Basic authentication, or PUT /session/password");
  query.allowOnly([]);
  return setOwnPassword(request, services, { value: body.pass, untyped });
}

export async function writeTree(request: ApiRequest, services: Services): Promise<Reply> {
  if (isOwnAccount(request) && !may(request.actor, "users", "Read/Write")) return changeOwnPassword(request, services);
  const { method, path, query, actor } = request;
  const place = resolve(services.store.state.root, path, (type) => demand(actor, type.section));
  const { type, name } = place;
  const allowed = name === "new" ? ["GET"] : methodsOf(type, name !== undefined);
  if (!allowed.includes(method)) {
    const why = type.follows
      ? `These come and go with ${type.follows}`
      : type.madeBy && `These come from ${type.madeBy}`;
    throw new MethodNotAllowed(allowed, why ?? `${method} is not possible here`);
  }
  query.allowOnly(WRITE_PARAMETERS[method] ?? []);
  if (method !== "POST" && name !== undefined && !place.element) throw notFound(place);
  if (method === "DELETE") return remove(request, services, place);
  // A configuration's parts have their own sections. Anywhere else, a body is not worth reading without this.
  if (type !== configurationType) demand(actor, type.section, "Read/Write");

  const csv = type === routeType && method === "PUT" && name === undefined ? await readTable(request) : undefined;
  const table =
    csv === undefined ? undefined : await inTurns(readRoutesCsv(csv.join(""), services.store.state.root, path));
  const { value, untyped } = table ?? (await bodyFor(request, place));
  const hashOf = await hashPasswords(type, value);
  function* edit(draft: Draft): Steps<Written> {
    const editor = editorFor(draft, request, services, { untyped, hashOf, isImport: true });
    if (method === "PUT") {
      if (name === undefined) resolve(draft.root, path);
      else existing(draft.root, path);
      const target = yield* editor.updateInSteps(path, value);
      const subject = name === undefined ? `The collection ${lastOf(path)}` : `${type.title} ${quote(lastOf(target))}`;
      return {
        path: target,
        from: path,
        message: `${subject} was updated`,
        warnings: yield* editor.finishInSteps(`${type.title} update`),
      };
    }
    const collection = resolve(draft.root, name === undefined ? path : path.slice(0, -1)).path;
    const original = query.text("copy_from");
    if (original !== undefined) existing(draft.root, [...collection, original]);
    const target = yield* editor.createInSteps(
      collection,
      value,
      name,
      original === undefined ? undefined : [...collection, original],
    );
    return {
      path: target,
      message: `${type.title} ${quote(lastOf(target))} was created`,
      warnings: yield* editor.finishInSteps(`${type.title} creation`),
    };
  }
  const written = write(request, services, method === "POST" ? "create" : "update", (draft) => inTurns(edit(draft)));
  return table ? written.catch(table.nameRows) : written;
}
