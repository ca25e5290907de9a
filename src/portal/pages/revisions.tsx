import type { RevisionEntry } from "../../client/types.js";
import { get, send, url } from "../api.js";
import { dateTime } from "../format.js";
import { useLoad } from "../hooks.js";
import { link, type Place } from "../location.js";
import { useSession } from "../session.js";
import { Changes, type Change } from "../ui/changes.js";
import { Ask } from "../ui/dialog.js";
import { Badge, Card, Loaded, Page, reveal } from "../ui/layout.js";
import { Table } from "../ui/table.js";

function Comparison({ revision }: { revision: string }) {
  const { system, configuration } = useSession();
  const diff = useLoad(
    () =>
      get<{ changes: Change[] }>(["configurations", configuration, "diff"], {
        system,
        against: `revision:${revision}`,
        lines: "yes",
      }),
    [],
  );
  return (
    <Card title={`From revision ${revision} to ${configuration} as it is now edited`}>
      <Loaded from={diff}>{({ changes }) => <Changes changes={changes} empty="They are the same." />}</Loaded>
    </Card>
  );
}

export function RevisionsPage({ place }: { place: Place }) {
  const session = useSession();
  const { system } = session;
  const { compare } = place.query;
  const history = useLoad(
    () => get<{ revisions: RevisionEntry[] }>(["systems", system, "revisions"]),
    [session.status?.system.revision],
  );
  const tools = ({ revision, active }: RevisionEntry) => (
    <div class="row end" key={revision}>
      {!active && session.mayWrite("system") && (
        <Ask
          verb="Roll back"
          question={`Run revision ${revision} again on ${system}?`}
          act={() => send("POST", url(["systems", system, "rollback"]), { body: { revision } })}
          onDone={history.reload}
        >
          <p class="muted">New calls follow it at once. Your edited configurations stay as they are.</p>
        </Ask>
      )}
      {session.mayRead("configurations") && (
        <a class="button" href={link(place.path, { compare: revision })}>
          Compare
        </a>
      )}
    </div>
  );
  return (
    <Page title="Revisions" lead={`The latest activations on ${system}. Each can be run again.`}>
      {compare !== undefined && (
        <div key={compare} ref={reveal}>
          <Comparison revision={compare} />
        </div>
      )}
      <Card>
        <Loaded from={history}>
          {({ revisions }) => (
            <Table
              rows={revisions}
              empty="Nothing has been activated."
              columns={[
                [
                  "Revision",
                  ({ revision, active, reverted }) => (
                    <>
                      {revision} {active && <Badge tone="good">active</Badge>}
                      {reverted && <Badge tone="bad">reverted</Badge>}
                    </>
                  ),
                ],
                ["Configuration", ({ configuration }) => configuration],
                ["Time", ({ time }) => dateTime(time)],
                ["By", ({ user }) => user],
                ["Reason", ({ reason }) => reason],
                [
                  "Message",
                  ({ message, commit }) =>
                    [message, commit?.replace(/^([\da-f]{12})[\da-f]+/, "$1")].filter(Boolean).join(" · "),
                  "wrap",
                ],
                ["", tools],
              ]}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
