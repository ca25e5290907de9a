/** Makes of a source what the server would, in memory. */
import { DEFAULT_SITE, editorOf } from "../deploy/install.js";
import { Validator, type Proof } from "../deploy/validator.js";
import { SourceError } from "../documents/document.js";
import { mapTexts } from "../documents/environment.js";
import { readSource, type Source } from "../documents/source.js";
import { loadFilters } from "../routing/extensions.js";
import { Draft, emptyState, type Blobs } from "../tree/draft.js";
import { childOf, elementAt, pathText, type Element } from "../tree/element.js";
import { existing } from "../tree/resolve.js";
import { NOT_SHOWN } from "../tree/values.js";
import { Failure, type Fault } from "../util/failure.js";
import { textOf } from "../util/json.js";
import { moduleUrl } from "../util/modules.js";

export interface Loaded {
  readonly source: Source;
  readonly configuration: Element;
  readonly blobs: Blobs;
  readonly validator: Validator;
  readonly warnings: readonly Fault[];
  /** The certificates whose private keys only the server has. */
  readonly keyless: ReadonlySet<string>;
}

/** Throws a SourceError if the source is not of the right shape. */
export async function loadOffline(location: string, strict: boolean, extensions: string[] = []): Promise<Loaded> {
  const validator = new Validator(await loadFilters(extensions.filter(Boolean).map(moduleUrl)));
  const source = readSource(location, { environment: process.env, maySkipSecrets: true });
  const path = ["configurations", source.name];
  const keyless = new Set<string>();
  const body = mapTexts(source.body, (text, attribute, keys) => {
    if (text !== NOT_SHOWN || !attribute?.["x-secret"]) return text;
    // Any text can stand in for a password, but none for a key, which has to fit its certificate.
    if (attribute.format === "url") return "https://known-only-to-the-server.invalid";
    if (keys[0] !== "certificates") return "known-only-to-the-server";
    keyless.add(keys[1] ?? "");
    return "";
  });
  const draft = new Draft(emptyState);
  const editor = editorOf(draft, DEFAULT_SITE, { strict, untyped: source.untyped });
  try {
    editor.create(["configurations"], body, source.name);
    const warnings = editor.finish("Checking", { leavesReferences: true });
    const blobs = (hash: string) => draft.blobs.get(hash) ?? Buffer.alloc(0);
    return { source, configuration: existing(draft.root, path), blobs, validator, warnings, keyless };
  } catch (error) {
    throw error instanceof Failure ? new SourceError(error.errors.map((fault) => source.locate(fault))) : error;
  }
}

/** Where validation misses a private key that the server does have. */
function excusedPaths({ source, configuration, keyless }: Loaded): Set<string> {
  const paths = new Set<string>();
  for (const [stack, element] of childOf(configuration, "sip_stacks")) {
    for (const [name, { values }] of childOf(element, "sip_transport_servers")) {
      const profile = elementAt(configuration, ["tls_profiles", textOf(values.tls_profile)]);
      const server = ["configurations", source.name, "sip_stacks", stack, "sip_transport_servers", name];
      if (keyless.has(textOf(profile?.values.certificate))) paths.add(pathText([...server, "tls_profile"]));
    }
  }
  return paths;
}

/** As the server would validate and test it, were its secrets sound. */
export async function proveOffline(loaded: Loaded): Promise<Pick<Proof, "errors" | "warnings" | "tests" | "rules">> {
  const { configuration, blobs, validator } = loaded;
  const proof = await validator.review(configuration, blobs);
  const excused = excusedPaths(loaded);
  const errors = proof.errors.filter(({ path }) => !excused.has(path));
  if (errors.length > 0 || proof.errors.length === 0) return { ...proof, errors };
  // The excused errors have kept the script from being loaded, and the tests from being run.
  const built = validator.build(configuration, blobs);
  const results = await validator.test(built);
  return { errors: built.compilation.errors.list(), warnings: proof.warnings, ...results };
}
