import { useEffect, useState } from "preact/hooks";
import { element, group } from "../../../schemas/kit.js";
import { simulationSchema } from "../../../schemas/route-test.js";
import type { DeckRate, SimulationResult } from "../../client/types.js";
import { objectOf, type JsonObject } from "../../util/json.js";
import { send, url } from "../api.js";
import { useTask } from "../hooks.js";
import { link, type Place } from "../location.js";
import { useSession } from "../session.js";
import { Fields } from "../editing/fields.js";
import { blankOf } from "../editing/schema.js";
import { Ask, entered } from "../ui/dialog.js";
import { Badge, Card, Empty, FaultList, Page, Problem } from "../ui/layout.js";
import { Table } from "../ui/table.js";

const { call_params: callSchema, ...assumptions } = simulationSchema.properties;
const moreSchema = element({ assumptions: group("NAP status, look-up answers and the time.", assumptions) });

/** Tied routes can come in any order, so a test expects only what they share. */
function expectationOf({ reason, attempts }: SimulationResult): JsonObject {
  const [first, ...tied] = attempts.filter(({ tier }) => tier === attempts[0]?.tier);
  const keys = (["route", "nap", "application", "called", "calling"] as const).filter((key) =>
    tied.every((other) => other[key] === first?.[key]),
  );
  const fork = first?.fork_group === undefined ? {} : { rings_together: [first, ...tied].map(({ route }) => route) };
  return { reason, ...Object.fromEntries(keys.map((key) => [key, first?.[key]])), ...fork };
}

type Attempt = SimulationResult["attempts"][number];

const rateText = (found?: DeckRate) => found && `${found.rate} a minute, by ${found.prefix} in ${found.deck}`;

function Result({ outcome, simulation }: { outcome: SimulationResult; simulation: JsonObject }) {
  const { configuration, mayWrite } = useSession();
  const { reason, attempts, explanation, output, warnings } = outcome;
  const save = (form: FormData) =>
    send("POST", url(["configurations", configuration, "route_tests"]), {
      body: { ...simulation, name: entered(form, "name"), expect: expectationOf(outcome) },
    });
  const aside = (
    <div class="row">
      <Badge tone={reason === "ok" ? "good" : "bad"}>{reason === "ok" ? "routed" : reason}</Badge>
      {outcome.price && <span>Price: {rateText(outcome.price)}</span>}
      {mayWrite("routes") && (
        <Ask verb="Save as a test" question="Keep this as a route test" act={save}>
          <p class="muted">An activation is then refused if this call would go elsewhere.</p>
          <label>
            Name of the test <input name="name" required />
          </label>
        </Ask>
      )}
    </div>
  );
  return (
    <>
      {warnings && (
        <div class="notice warn">
          <FaultList faults={warnings} />
        </div>
      )}
      <Card title="Attempts" aside={aside}>
        <Table
          rows={attempts}
          empty={`The call is refused with ${reason}.`}
          columns={[
            ["Order", (attempt) => attempts.indexOf(attempt) + 1],
            ["Route", ({ route }) => route],
            ["NAP", ({ nap }) => <a href={link(["configurations", configuration, "naps", nap])}>{nap}</a>],
            ["Calling", ({ calling }) => calling, "mono"],
            ["Called", ({ called }) => called, "mono"],
            ...(attempts.some(({ application }) => application)
              ? [["Application", ({ application }: Attempt) => application] as const]
              : []),
            ...(attempts.some((attempt) => "fork_group" in attempt)
              ? [["Fork group", (attempt: Attempt) => attempt.fork_group?.toString()] as const]
              : []),
            ...(attempts.some(({ cost }) => cost) ? [["Cost", ({ cost }: Attempt) => rateText(cost)] as const] : []),
          ]}
        />
      </Card>
      {explanation.length > 0 && (
        <Card title="Why">
          <ol class="reasons">
            {explanation.map((line) => (
              <li>{line}</li>
            ))}
          </ol>
        </Card>
      )}
      {output.length > 0 && (
        <Card title="What the script printed">
          <pre class="message">{output.join("\n")}</pre>
        </Card>
      )}
    </>
  );
}

export function SimulatorPage({ place }: { place: Place }) {
  const { configuration } = useSession();
  const { nap = "", called = "", calling = "" } = place.query;
  const [call, setCall] = useState<JsonObject>({ nap, called, calling });
  const [more, setMore] = useState(objectOf(blankOf(moreSchema)));
  const [result, setResult] = useState<{ outcome: SimulationResult; simulation: JsonObject }>();
  const task = useTask();
  const simulate = async () => {
    const simulation = { call_params: call, ...objectOf(more.assumptions) };
    setResult(undefined);
    setResult({
      simulation,
      outcome: await send<SimulationResult>("POST", url(["configurations", configuration, "simulate"]), {
        body: simulation,
      }),
    });
  };
  useEffect(() => void (called !== "" && task.run(simulate)), []);
  const faults = task.failure?.errors ?? [];
  return (
    <Page title="Simulator" lead={`Routes a call by ${configuration} as it is now edited. No packet is sent.`}>
      <div class="split narrow">
        <form
          class="card"
          onSubmit={(event) => {
            event.preventDefault();
            task.run(simulate);
          }}
        >
          <fieldset>
            <Fields attribute={callSchema} keys={["call_params"]} value={call} onChange={setCall} faults={faults} />
            <Fields attribute={moreSchema} keys={["more"]} value={more} onChange={setMore} faults={faults} />
          </fieldset>
          <footer>
            <button class="primary">Simulate</button>
          </footer>
        </form>
        <div class="stack" aria-live="polite">
          <Problem failure={task.failure} />
          {result ? (
            <Result {...result} />
          ) : (
            !task.failure && (
              <Card>
                <Empty>{task.isBusy ? "Routing…" : "Describe a call to see where it would go, and why."}</Empty>
              </Card>
            )
          )}
        </div>
      </div>
    </Page>
  );
}
