/** What an edited list, digit map or rate deck holds, before it is saved. */
import type { Change } from "../../client/types.js";
import { own, type JsonObject } from "../../util/json.js";
import { send, url, type Path } from "../api.js";
import { number } from "../format.js";
import { useLoad, useSettled } from "../hooks.js";
import { Rates } from "../ui/rates.js";

interface Preview {
  readonly problem?: string;
  readonly prefixes?: number;
  readonly rows?: Readonly<Record<"added" | "changed" | "deleted", number>>;
  readonly rates?: Change["rates"];
  readonly warnings?: readonly string[];
}

/** By the collections that have a preview. */
const UNREADABLE: Readonly<Record<string, string>> = {
  custom_files: "Only a script can use this file, since it is no black and white list",
  routesets_digitmaps: "This digit map cannot be read",
  rate_decks: "This rate deck cannot be read",
};

export const hasPreview = (path: Path): boolean => own(UNREADABLE, path.at(-2) ?? "") !== undefined;

async function previewOf(path: Path, edits: JsonObject): Promise<Preview | undefined> {
  const isNew = path.at(-1) === "new";
  const address = url(isNew ? path.slice(0, -1) : path, { dry_run: "yes" });
  // The name that is being typed may be missing yet, or taken.
  const body = { ...edits, name: isNew ? `preview ${Date.now()}` : undefined };
  return (await send<{ file?: Preview }>(isNew ? "POST" : "PUT", address, { body })).file;
}

function Counts({ preview: { prefixes = 0, rows, rates, warnings = [] } }: { preview: Preview }) {
  return (
    <div>
      <div>Prefixes in this file: {number(prefixes)}</div>
      {rows && `Rows: ${number(rows.added)} new, ${number(rows.deleted)} removed, ${number(rows.changed)} changed`}
      {rates && <Rates rates={rates} />}
      {warnings.length > 0 && (
        <ul>
          {warnings.map((warning) => (
            <li>{warning}</li>
          ))}
        </ul>
      )}
    </div>
  );
}

/** `values` is a new object after each keystroke, and `edits` is how it differs from what is stored. */
export function FilePreview({ path, values, edits }: { path: Path; values: JsonObject; edits: JsonObject }) {
  const settled = useSettled(values);
  const { value, failure } = useLoad(async () => ({ settled, preview: await previewOf(path, edits) }), [settled]);
  // The counts of earlier text must not pass for those of this.
  const preview = value?.settled === values ? value.preview : undefined;
  if (!preview)
    return (
      <div class="notice plain" role="status">
        {failure && settled === values ? failure.message : "Counting…"}
      </div>
    );
  const { problem, rows, rates, warnings = [] } = preview;
  const hasLoss = Boolean(rows?.deleted ?? rates?.removed);
  return (
    <div class={`notice ${problem !== undefined || hasLoss || warnings.length > 0 ? "warn" : "info"}`} role="status">
      {problem === undefined ? <Counts preview={preview} /> : `${own(UNREADABLE, path.at(-2) ?? "")}: ${problem}`}
    </div>
  );
}
