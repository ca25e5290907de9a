/** Restores a backup into a store that is in use. */
import { ADMIN_SECTIONS } from "../../../schemas/user-group.js";
import { audit, onRecord } from "../../access/audit.js";
import { demand } from "../../access/rights.js";
import { readUnpackedBackup, withNewEpoch, type Backup } from "../../store/backup.js";
import { elementAt } from "../../tree/element.js";
import { Failure, messageOf, type Fault } from "../../util/failure.js";
import { inTurns } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import { addressUnder, allows, demandAllowed } from "../allow-list.js";
import { askToFollow } from "../forward.js";
import { done, type Services } from "../request.js";
import type { Action } from "./action.js";

async function readBackup(bytes: Buffer): Promise<Backup> {
  try {
    return await inTurns(readUnpackedBackup(bytes));
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(422, `The body cannot be restored: ${messageOf(error)}. Nothing was changed`);
  }
}

async function runningSystems({ cluster, store, system }: Services): Promise<string[]> {
  await cluster?.stateOf(system);
  const others = cluster?.nodesIn(store.state.root).filter(({ state }) => state === "up") ?? [];
  return [...new Set([system, ...others.map(({ name }) => name)])];
}

export const restoreAction: Action = {
  method: "POST",
  path: "/restore",
  summary: "Replace the whole store with the backup file in the body, while calls go on. It takes every right",
  needs: { system: "Read/Write", users: "Read/Write" },
  staysLocal: true,
  async run(request, services) {
    const { actor, bytes } = request;
    for (const section of ADMIN_SECTIONS) demand(actor, section, "Read/Write");
    const { position, blobs, time } = await readBackup(await bytes());
    const systemIn = (name: string) => elementAt(position.state.root, ["systems", name]);
    const running = await runningSystems(services);
    const missing = running.find((name) => !systemIn(name));
    if (missing !== undefined)
      throw new Failure(409, `${quote(missing)} is running, and is no system of the backup. Nothing was changed`);
    for (const name of running) demandAllowed(services.store.state.root, name, actor.address);
    const address = addressUnder(position.state.root, services.system, request);
    if (!allows(systemIn(services.system), address))
      throw new Failure(409, `The backup's allowed_addresses would lock out your own address, ${address}`);

    const message = `Restored the backup of ${time}`;
    const audited = { action: "restore", path: "", message };
    const renewed = withNewEpoch(position, (draft) => audit(draft, onRecord(actor), audited, services.clock.now()));
    await services.deployer.replaceStore({ position: renewed, blobs }, actor);
    services.log("warn", message, { user: actor.name });

    const warnings: Fault[] = [];
    for (const name of running)
      await askToFollow(services, name).catch((error: unknown) =>
        warnings.push({ path: `/systems/${name}`, message: `${name} does not run it yet: ${messageOf(error)}` }),
      );
    return done(message, warnings);
  },
};
