import { useState } from "preact/hooks";
import { Failure } from "../../util/failure.js";
import { send, url, type Done, type Path } from "../api.js";
import { number } from "../format.js";
import { useLoad } from "../hooks.js";
import { Ask } from "../ui/dialog.js";
import { FaultList, Loaded } from "../ui/layout.js";

interface Counts extends Done {
  readonly added: number;
  readonly changed: number;
  readonly deleted: number;
}

const CSV = { "Content-Type": "text/csv" };

function Preview({ path, file, replaces }: { path: Path; file: File; replaces: boolean }) {
  const address = url(path, { replace: replaces ? "yes" : "", dry_run: "yes" });
  const counts = useLoad(() => send<Counts>("PUT", address, { body: file, headers: CSV }), []);
  return (
    <Loaded from={counts}>
      {({ added, changed, deleted, warnings = [] }) => (
        <div class={`notice ${deleted > 0 || warnings.length > 0 ? "warn" : "info"}`} role="status">
          <div>
            This would add {number(added)}, change {number(changed)} and delete {number(deleted)} routes.
            {warnings.length > 0 && <FaultList faults={warnings} />}
          </div>
        </div>
      )}
    </Loaded>
  );
}

function ImportFields({ path }: { path: Path }) {
  const [choice, setChoice] = useState<{ file?: File; replaces: boolean; round: number }>({
    replaces: false,
    round: 0,
  });
  // Each choice gets a new preview, so that the counts of the last are never shown for it.
  const choose = (change: Partial<typeof choice>) =>
    setChoice((last) => ({ ...last, ...change, round: last.round + 1 }));
  return (
    <>
      <p class="muted">
        Choose a CSV file or an .xlsx workbook. Each row adds a route, or changes the one of its name. An export shows
        the columns. If a row is wrong, nothing changes.
      </p>
      <input
        type="file"
        name="file"
        aria-label="CSV file"
        accept=".csv,text/csv,.xlsx"
        required
        onChange={({ currentTarget }) => choose({ file: currentTarget.files?.[0] })}
      />
      <label class="row">
        <input
          type="checkbox"
          name="replace"
          onChange={({ currentTarget }) => choose({ replaces: currentTarget.checked })}
        />
        Delete the routes that are not in the file
      </label>
      {choice.file && <Preview key={choice.round} path={path} file={choice.file} replaces={choice.replaces} />}
    </>
  );
}

export function RouteImport({ path, etag, reload }: { path: Path; etag: string; reload: () => void }) {
  const act = (form: FormData) => {
    const replaces = form.has("replace");
    // Replacing must not delete routes that someone added after this table was loaded.
    const headers = { ...CSV, ...(replaces && { "If-Match": etag }) };
    const address = url(path, { replace: replaces ? "yes" : "" });
    return send("PUT", address, { body: form.get("file"), headers }).catch((error: unknown) => {
      if (!(error instanceof Failure && error.status === 412)) throw error;
      reload();
      throw new Failure(412, "Someone changed the routes after this table was loaded. Cancel, and look at it again.");
    });
  };
  return (
    <Ask verb="Import CSV" question="Import routes" act={act} onDone={reload}>
      <ImportFields path={path} />
    </Ask>
  );
}
