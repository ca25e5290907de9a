/** What an automatic update's page shows above its settings. */
import type { UpdateStatus } from "../../../schemas/automatic-update.js";
import { get, send, url, type Done, type Path } from "../api.js";
import { dateTime, label } from "../format.js";
import { useLoad } from "../hooks.js";
import { useSession } from "../session.js";
import { Ask } from "../ui/dialog.js";
import { Badge, Card, Facts, Loaded, type Tone } from "../ui/layout.js";

const TONES: Readonly<Record<UpdateStatus["state"], Tone>> = {
  ok: "good",
  new: "plain",
  disabled: "plain",
  running: "info",
  waiting: "info",
  overridden: "warn",
  rolled_back: "warn",
  failed: "bad",
};

const timeOr = (time: string | null, otherwise: string) => (time === null ? otherwise : dateTime(time));

function RunNow({ path, disabled, onEnd }: { path: Path; disabled: boolean; onEnd: () => void }) {
  const { system } = useSession();
  const run = (form: FormData) =>
    send<Done>("POST", url([...path, "run"], { system, force: form.has("force") ? "yes" : "" })).finally(onEnd);
  return (
    <Ask verb="Run now" question="Fetch the URL now, and activate it if it is new?" disabled={disabled} act={run}>
      <label>
        <input type="checkbox" name="force" /> Take it even if it shrank, was rolled back or overwrites a change
      </label>
    </Ask>
  );
}

export function UpdateSummary({ path }: { path: Path }) {
  const { system, mayWrite } = useSession();
  const status = useLoad(() => get<UpdateStatus>([...path, "status"], { system }), [system], 5);
  return (
    <>
      <Loaded from={status}>
        {({ state, message, version, last_run, last_change, next_run, url_set_by }) => (
          <>
            <Facts
              facts={{
                State: <Badge tone={TONES[state]}>{state === "ok" ? "OK" : label(state)}</Badge>,
                Version: version ?? "None yet",
                "Last run": timeOr(last_run, "Never"),
                "Last change": timeOr(last_change, "Never"),
                "Next run": timeOr(next_run, "Not scheduled"),
                "URL set by": url_set_by,
                ...(mayWrite("system") && {
                  "On request": <RunNow path={path} disabled={state === "disabled"} onEnd={status.reload} />,
                }),
              }}
            />
            {message !== "" && (
              <Card title="Why">
                <pre class="message">{message}</pre>
              </Card>
            )}
          </>
        )}
      </Loaded>
      <h2>Settings</h2>
    </>
  );
}
