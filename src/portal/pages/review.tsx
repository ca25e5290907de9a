/** All that an activation would do, on one page. */
import { useState } from "preact/hooks";
import { IMPACT_SECTIONS } from "../../../schemas/impact.js";
import type { Impact, Numbers, ReplayDestination, ReplayGroup, ReplayReport, Validation } from "../../client/types.js";
import { Failure, messageOf } from "../../util/failure.js";
import { counted } from "../../util/words.js";
import { get, getVersioned, send, url } from "../api.js";
import { number } from "../format.js";
import { useLoad } from "../hooks.js";
import { link } from "../location.js";
import { useSession } from "../session.js";
import { Changes, type Change } from "../ui/changes.js";
import { Ask, entered } from "../ui/dialog.js";
import { ImpactView } from "../ui/impact.js";
import { Badge, Card, Empty, Facts, FaultList, Loaded, Page } from "../ui/layout.js";
import { Table } from "../ui/table.js";

const CANARY = "canary";

/** What follows the dot in an ETag is not the content's version. */
const versionOf = async (path: readonly string[]) => /[\w-]+(?=[."])/.exec((await getVersioned(path)).etag)?.[0];

async function loadReview(configuration: string, system: string, mayReplay: boolean, mayCompare: boolean) {
  const path = ["configurations", configuration];
  const version = await versionOf(path);
  const [proof, { changes }] = await Promise.all([
    send<Validation>("POST", url([...path, "validate"], { system }), { accepts: 422 }),
    get<{ changes: Change[] }>([...path, "diff"], { system, lines: "yes" }),
  ]);
  // A replay that fails, as one by a broken active script can, must not bar the activation that mends it.
  const replay = !mayReplay
    ? "Replaying calls needs the right to read routes and call traces."
    : await send<ReplayReport>("POST", url([...path, "replay"], { system })).catch((error: unknown) =>
        proof.errors.length > 0
          ? "Calls can be replayed once the faults are mended."
          : `Calls cannot be replayed: ${messageOf(error)}`,
      );
  const impact = !mayCompare
    ? "Comparing all calls needs the right to read routes, NAPs and their columns, files, SIP and the gateway."
    : await send<Impact>("POST", url([...path, "impact"], { system })).catch(
        (error: unknown) => `The calls cannot be compared: ${messageOf(error)}`,
      );
  return { version, ...proof, changes, replay, impact };
}

/** A redialled call goes where it went, so only its numbers show the change. */
function exampleOf({ called, before, after }: ReplayGroup["examples"][number], kind: string): string {
  const sent = (attempts: readonly Numbers[]) =>
    [...new Set(attempts.map((attempt) => `${attempt.called} from ${attempt.calling || "no number"}`))].join(" or ");
  return kind === "redialled" ? `${called}: ${sent(before)} becomes ${sent(after)}` : called;
}

function destinationOf({ reason, naps, routes }: ReplayDestination) {
  return reason === "ok" ? (
    <>
      {naps.join(", ")} <span class="muted">by {routes.join(", ")}</span>
    </>
  ) : (
    reason
  );
}

function toneOf(kind: string) {
  if (kind === "lost") return "bad";
  return kind === "gained" ? "good" : "warn";
}

function withoutMoves({ replayed, fallbacks }: ReplayReport): string {
  if (replayed === 0) return "There are no recent calls to replay.";
  if (!fallbacks) return "Every recent call would go as it does now.";
  return `Every recent call would start as it does now, but ${number(fallbacks.changed)} would fall back differently.`;
}

function MovedCalls({ replay }: { replay: ReplayReport | string }) {
  if (typeof replay === "string") return <Empty>{replay}</Empty>;
  return (
    <Table
      rows={replay.changes}
      empty={withoutMoves(replay)}
      columns={[
        ["Effect", ({ kind }) => <Badge tone={toneOf(kind)}>{kind}</Badge>],
        ["Now", ({ before }) => destinationOf(before), "wrap"],
        ["Afterwards", ({ after }) => destinationOf(after), "wrap"],
        [
          "For example",
          ({ examples, kind }) =>
            examples.map((example) => (
              <div>
                <code>{exampleOf(example, kind)}</code>
              </div>
            )),
          "wrap",
        ],
        ["Calls", ({ count }) => number(count), "figure"],
      ]}
    />
  );
}

function totalsOf(replay: ReplayReport | string) {
  if (typeof replay === "string" || replay.replayed === 0) return {};
  const facts = (["cost", "price"] as const).flatMap((what) => {
    const total = replay[what];
    return total && [total.before, total.after].some(Number)
      ? [[`Their ${what}, at average length`, <strong>{`${total.before} → ${total.after}`}</strong>] as const]
      : [];
  });
  return Object.fromEntries(facts);
}

function Findings({
  review,
  configuration,
}: {
  review: Awaited<ReturnType<typeof loadReview>>;
  configuration: string;
}) {
  const { errors, warnings, tests, rules, changes, replay, impact } = review;
  const passed = tests.filter((test) => test.passed).length;
  return (
    <>
      <Facts
        facts={{
          Validation: (
            <strong class={errors.length > 0 ? "fault" : ""}>
              {errors.length > 0 ? counted(errors.length, "fault") : "Passes"}
            </strong>
          ),
          Changes: <strong>{number(changes.length)}</strong>,
          "Route tests passed": (
            <strong>
              {passed} of {tests.length}
            </strong>
          ),
          ...(rules && {
            "Route rules passed": <strong>{`${rules.filter((rule) => rule.passed).length} of ${rules.length}`}</strong>,
          }),
          "Recent calls affected": (
            <strong>
              {typeof replay === "string" ? "–" : `${number(replay.changed)} of ${number(replay.replayed)}`}
            </strong>
          ),
          ...totalsOf(replay),
        }}
      />
      {errors.length > 0 && (
        <div class="notice bad" role="alert">
          <div>
            These faults stop an activation:
            <FaultList faults={errors} isLinked />
          </div>
        </div>
      )}
      {warnings.length > 0 && (
        <div class="notice warn">
          <div>
            Worth a look:
            <FaultList faults={warnings} isLinked />
          </div>
        </div>
      )}
      <Card title="Changes">
        <Changes changes={changes} empty="It is the same as what runs now." />
      </Card>
      <Card title="All possible calls">
        <ImpactView impact={impact} />
      </Card>
      <Card title="Moved calls">
        <MovedCalls replay={replay} />
      </Card>
      <Card title="Route tests">
        <Table
          rows={tests.toSorted((a, b) => Number(a.passed) - Number(b.passed))}
          empty={
            errors.length > 0
              ? "No route test was run."
              : "There are no route tests. The simulator can save a call as one."
          }
          columns={[
            [
              "Result",
              (test) => <Badge tone={test.passed ? "good" : "bad"}>{test.passed ? "passed" : "failed"}</Badge>,
            ],
            ["Test", ({ name }) => <a href={link(["configurations", configuration, "route_tests", name])}>{name}</a>],
            ["Detail", ({ message }) => message, "wrap"],
          ]}
        />
      </Card>
    </>
  );
}

/** The version that had been read when the dialog opened, whatever has been loaded behind it since. */
function ReviewedVersion({ version = "" }: { version: string | undefined }) {
  const [reviewed] = useState(version);
  return <input type="hidden" name="version" value={reviewed} />;
}

export function ReviewPage() {
  const session = useSession();
  const { configuration, system } = session;
  const review = useLoad(
    () =>
      loadReview(
        configuration,
        system,
        session.mayRead("routes") && session.mayRead("call_trace"),
        IMPACT_SECTIONS.every((section) => session.mayRead(section)),
      ),
    [session.status?.system.revision],
  );
  const activate = async (form: FormData) => {
    const safeguard = entered(form, "within");
    const body = {
      target_configuration: configuration,
      target_version: entered(form, "version"),
      message: entered(form, "message"),
      ...(safeguard === CANARY ? { canary: {} } : { confirm_within: safeguard || undefined }),
    };
    return send("PUT", url(["systems", system]), { body }).catch((error: unknown) => {
      if (!(error instanceof Failure && error.status === 412)) throw error;
      review.reload();
      throw new Failure(412, `Someone changed ${configuration} after this review was made. Cancel, and read it again.`);
    });
  };
  const actions = (
    <>
      <button onClick={review.reload}>Check again</button>
      {session.mayWrite("system") && (
        <Ask
          verb="Activate"
          kind="primary"
          question={`Activate ${configuration} on ${system}?`}
          disabled={review.value?.errors.length !== 0}
          act={activate}
          onDone={review.reload}
        >
          <ReviewedVersion version={review.value?.version} />
          <p class="muted">
            New calls follow it at once, and calls in progress are not touched. A canary gets only a share of them at
            first, and is reverted if they fare worse than the rest.
          </p>
          <label>
            Revert unless confirmed
            <select name="within">
              <option value="">No, keep it</option>
              {["2 minutes", "10 minutes", "1 hour"].map((time) => (
                <option value={time}>within {time}</option>
              ))}
              <option value={CANARY}>Canary: try 10% of calls for 10 minutes</option>
            </select>
          </label>
          <label>
            Why, for the list of revisions
            <input name="message" maxLength={1024} />
          </label>
        </Ask>
      )}
    </>
  );
  return (
    <Page
      title="Review and activate"
      lead={`${configuration} as it is now edited, against what ${system} runs.`}
      actions={actions}
    >
      <Loaded from={review}>{(loaded) => <Findings review={loaded} configuration={configuration} />}</Loaded>
    </Page>
  );
}
