/** What the first start puts in an empty store, and what each new system adds. */
import { rootType, type Site } from "../../schemas/tree.js";
import { hashPassword, randomText } from "../access/passwords.js";
import { OWNER } from "../access/rights.js";
import type { Store } from "../store/store.js";
import type { Draft } from "../tree/draft.js";
import type { EditOptions } from "../tree/edit-options.js";
import { Editor } from "../tree/editor.js";
import { childOf, type Element, type Path } from "../tree/element.js";
import { existing } from "../tree/resolve.js";
import { textOf } from "../util/json.js";
import { CONTENTS, FORMATS } from "./formats.js";
import { addRevision, deploymentOf, frozenConfiguration } from "./revisions.js";

export const DEFAULT_SITE: Site = { sipHost: "127.0.0.1", sipPort: 5060 };

/** An editor with every right, unless `options` says otherwise. */
export function editorOf(draft: Draft, site: Site, options: Partial<EditOptions> = {}): Editor {
  return new Editor(draft, { site, formats: FORMATS, contents: CONTENTS, levelOf: OWNER.levelOf, ...options });
}

/** Nodes differ in --sip-host, but the same body must give the same configuration on each, so they go by the stored one. */
export function siteFor(draft: Draft, path: Path, { site, store }: { site: Site; store: Store }): Site {
  const seeded = [...path.slice(0, 2), "sip_stacks", "sip", "sip_transport_servers", "voip0_ts_5060"];
  const stored = store.sharing && draft.get(seeded)?.values;
  return stored ? { sipHost: textOf(stored.address), sipPort: Number(stored.port) } : site;
}

export const isInstalled = (root: Element): boolean => root.values.key !== "";

function found(draft: Draft, site: Site, passwordHash: string): void {
  draft.patch([], { epoch: randomText(6), key: randomText(32) });
  const editor = editorOf(draft, site, { hashOf: () => passwordHash });
  editor.update(["user_groups"], rootType.children.user_groups?.seed?.(site) ?? {});
  editor.create(["users"], { name: "root", user_group: "Admin", pass: "hashed already" });
  editor.create(["configurations"], { name: "config_1" });
  editor.finish("The first start");
}

/** A new system starts with what the others run: not with edits that nobody has activated, or has yet to confirm. */
function startingPoint(root: Element, model: string): { configuration: string; content: Element } {
  const { revision, revert_to: confirmed } = deploymentOf(root, model);
  const content = frozenConfiguration(root, model, confirmed || revision);
  // The active configuration may have been renamed since.
  const name = confirmed ? content.values.name : existing(root, ["systems", model]).values.active_configuration;
  return { configuration: textOf(name), content };
}

function join(draft: Draft, system: string, site: Site, store: Store, now: number): void {
  const [first] = childOf(draft.root, "systems");
  if (first && !store.sharing)
    throw new Error(`This data directory belongs to the system "${first[0]}". Give --system ${first[0]}`);
  const editor = editorOf(draft, site, { isMaker: true });
  // Nodes share a configuration, whose own address can be right for only one of them.
  const own = { transport_server: "voip0_ts_5060", address: site.sipHost, port: site.sipPort, advertised_address: "" };
  const listeners = store.sharing ? [own] : [];
  editor.create(["systems"], { name: system, listeners });
  editor.finish("Adding the system");
  const { configuration, content } = first
    ? startingPoint(draft.root, first[0])
    : { configuration: "config_1", content: existing(draft.root, ["configurations", "config_1"]) };
  addRevision(
    draft,
    system,
    {
      configuration,
      content,
      listeners,
      user: OWNER.name,
      time: new Date(now).toISOString(),
      reason: "activate",
      confirmBy: 0,
    },
    store.blobs,
  );
}

/** Does nothing if `system` exists. Returns root's password if it had to make one up. */
export async function install(
  store: Store,
  system: string,
  site: Site,
  given: string | undefined,
  now: number,
): Promise<string | undefined> {
  if (childOf(store.state.root, "systems").get(system)) return undefined;
  const password = given || randomText(15);
  const hash = isInstalled(store.state.root) ? "" : await hashPassword(password);
  return store.update((draft) => {
    const isFirst = !isInstalled(draft.root);
    if (isFirst) found(draft, site, hash);
    if (!draft.get(["systems", system])) join(draft, system, site, store, now);
    return isFirst && !given ? password : undefined;
  });
}
