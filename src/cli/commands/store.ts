/** The commands that work on a data directory or a database. Only a live restore goes through the API. */
import { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { audit } from "../../access/audit.js";
import { hashPassword, randomText } from "../../access/passwords.js";
import { OWNER } from "../../access/rights.js";
import {
  decodeBackup,
  encodeBackup,
  holdsStore,
  readContents,
  withNewEpoch,
  writeContents,
  type Backup,
} from "../../store/backup.js";
import { lockDirectory } from "../../store/directory-lock.js";
import { storeFolder } from "../../store/local-store.js";
import { checkStoreUrl, openStore } from "../../store/open.js";
import type { Contents } from "../../store/store.js";
import type { Draft } from "../../tree/draft.js";
import { childOf, type Element } from "../../tree/element.js";
import { existing } from "../../tree/resolve.js";
import { messageOf } from "../../util/failure.js";
import { replaceFile } from "../../util/files.js";
import { silent } from "../../util/log.js";
import { counted, quote } from "../../util/words.js";
import { connect, readNamed } from "../connect.js";
import type { ConnectionFlags, OutputFlags } from "../flags.js";
import type { Line, Terminal } from "../terminal.js";

export interface StoreFlags extends OutputFlags {
  readonly data: string;
  readonly store?: string;
}
export interface RestoreFlags extends StoreFlags, ConnectionFlags {
  readonly force?: boolean;
  readonly live?: boolean;
}
export interface ResetFlags extends StoreFlags {
  readonly clearAllowList?: boolean;
}

const noStore = ({ data, store }: StoreFlags) =>
  new Error(
    store
      ? "The database holds no store"
      : `There is no store in ${data}. Give the server's --data directory, or its --store`,
  );
/** Never the URL, which may hold a password. */
const placeOf = ({ data, store }: StoreFlags) => (store ? "the database" : data);
const database = () => import("../../store/postgres/contents.js");

const inventory = (root: Element) =>
  `${counted(childOf(root, "configurations").size, "configuration")} and ${counted(childOf(root, "users").size, "user")}`;

/** Files that another user wrote would be private to that user, and keep the server from starting. */
function checkOwner(data: string): void {
  const owner = existsSync(data) ? statSync(data).uid : undefined;
  const self = process.getuid?.();
  if (owner !== undefined && self !== undefined && owner !== self)
    throw new Error(`${data} belongs to the user with id ${owner}. Run this as that user, which the server runs as`);
}

export async function backup(terminal: Terminal, file: string, flags: StoreFlags): Promise<void> {
  const folder = storeFolder(flags.data);
  if (existsSync(file) && !statSync(file).isFile()) throw new Error(`${file} is not a file`);
  if (!relative(folder, file).startsWith("..")) throw new Error(`A backup cannot be kept in ${folder}`);
  const { root, bytes } = await terminal.during(`Backing up ${placeOf(flags)}`, async () => {
    const contents = flags.store
      ? await (await database()).readDatabase(checkStoreUrl(flags.store))
      : readContents(folder);
    if (!contents) throw noStore(flags);
    mkdirSync(dirname(file), { recursive: true });
    // One left behind would keep its mode.
    rmSync(`${file}.tmp`, { force: true });
    const size = await replaceFile(file, encodeBackup(contents, new Date().toISOString()));
    return { root: contents.position.state.root, bytes: size };
  });
  const message = `Backed up ${inventory(root)} to ${file}`;
  terminal.result(flags, { message, bytes }, [`${message}.`]);
}

function readBackup(file: string): Backup {
  const bytes = readNamed(file);
  try {
    return decodeBackup(bytes);
  } catch (error) {
    throw new Error(`Cannot restore ${file}: ${messageOf(error)}. Nothing was changed`);
  }
}

async function replaceStore({ data, store, force = false }: RestoreFlags, contents: Contents): Promise<void> {
  if (store) return (await database()).writeDatabase(checkStoreUrl(store), contents, force);
  checkOwner(data);
  const unlock = await lockDirectory(data);
  try {
    if (holdsStore(storeFolder(data)) && !force) throw new Error(`${data} has a store already. --force replaces it`);
    await writeContents(storeFolder(data), contents);
  } finally {
    await unlock();
  }
}

/** A database is opened through a directory of its own, so that the nodes can go on running. */
async function updateStore(flags: StoreFlags, edit: (draft: Draft) => void): Promise<void> {
  if (!flags.store && !holdsStore(storeFolder(flags.data))) throw noStore(flags);
  if (!flags.store) checkOwner(flags.data);
  const scratch = flags.store ? mkdtempSync(join(tmpdir(), "trunkline-")) : undefined;
  try {
    const store = await openStore(scratch ?? flags.data, flags.store, silent);
    const update = store.state.stamp === 0 ? Promise.reject(noStore(flags)) : store.update(edit);
    await update.finally(() => store.close());
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
}

async function restoreLive(terminal: Terminal, file: string, flags: RestoreFlags): Promise<void> {
  const client = connect(flags);
  if (!flags.force) throw new Error(`${client.url} has a store already. --force replaces it`);
  const done = await terminal.during(`Restoring ${client.url}`, () => client.post("/restore", readNamed(file)));
  const warnings = (done.warnings ?? []).map(({ message }): Line => ["yellow", `warning: ${message}`]);
  terminal.result(flags, done, [`${done.message}, into ${client.url}.`, ...warnings]);
  if (warnings.length > 0) terminal.exitCode = 1;
}

export async function restore(terminal: Terminal, file: string, flags: RestoreFlags): Promise<void> {
  if (flags.live) return restoreLive(terminal, file, flags);
  const { position, blobs, time } = await terminal.during(`Reading ${file}`, () => readBackup(file));
  const message = `Restored ${inventory(position.state.root)}, as of ${time}`;
  const audited = { action: "restore", path: "", message };
  const renewed = withNewEpoch(position, (draft) => audit(draft, OWNER, audited, Date.now()));
  await terminal.during(`Writing ${placeOf(flags)}`, () => replaceStore(flags, { position: renewed, blobs }));
  terminal.result(flags, { message }, [`${message}, into ${placeOf(flags)}.`]);
}

export async function resetPassword(terminal: Terminal, user: string, flags: ResetFlags): Promise<void> {
  const { clearAllowList } = flags;
  const given = user === "root" ? process.env.TRUNKLINE_ROOT_PASSWORD : undefined;
  const password = given || randomText(15);
  const pass = await hashPassword(password);
  const message = `The password of ${quote(user)} was reset${clearAllowList ? ", and any address may use the API" : ""}`;
  await updateStore(flags, (draft) => {
    // root is the way back in, so it returns as an administrator even if it was deleted or demoted.
    if (user === "root") draft.patch(["users", user], { name: user, user_group: "Admin" });
    existing(draft.root, ["users", user]);
    draft.patch(["users", user], { pass, account_enabled: true });
    for (const system of clearAllowList ? childOf(draft.root, "systems").names() : [])
      draft.patch(["systems", system], { allowed_addresses: [] });
    audit(draft, OWNER, { action: "reset-password", path: `/users/${user}`, message }, Date.now());
  });
  terminal.result(flags, { message, password: given ? undefined : password }, [
    `${message}.`,
    given ? "It is now that of TRUNKLINE_ROOT_PASSWORD." : `It is shown only this once: ${password}`,
  ]);
}
