/** What a NAP's page shows above its settings. */
import { get } from "../api.js";
import { number, percent } from "../format.js";
import { NapGraphs } from "../call-history/nap-graphs.js";
import { useLoad } from "../hooks.js";
import { link, type Place } from "../location.js";
import { useSession } from "../session.js";
import { Card, Facts } from "../ui/layout.js";
import { NapState, useNapHealth, type NapHealth } from "../ui/nap-state.js";
import { ActiveAlarms, type AlarmList } from "./alarms.js";
import { RefusalTable, useRefusals } from "./refusals.js";

const MOST_REFUSALS_SHOWN = 5;
/** The alarms whose subject is a NAP. */
const NAP_ALARMS = ["nap_down", "registration_failing", "password_refused", "signing_failing"];

function Troubles({ name }: { name: string }) {
  const { system } = useSession();
  const all = useLoad(() => get<AlarmList>(["alarms"], { system, limit: 0 }), [system], 5).value?.active ?? [];
  const alarms = all.filter(({ type, subject }) => subject === name && NAP_ALARMS.includes(type));
  const refusals = useRefusals().value?.filter(({ nap }) => nap === name) ?? [];
  return (
    <>
      {alarms.length > 0 && (
        <Card title="Active alarms">
          <ActiveAlarms alarms={alarms} />
        </Card>
      )}
      {refusals.length > 0 && (
        <Card title="Refused requests" aside={<a href={link(["refusals"])}>All refusals</a>}>
          <RefusalTable refusals={refusals.slice(0, MOST_REFUSALS_SHOWN)} empty="" />
        </Card>
      )}
    </>
  );
}

const factsOf = (nap: NapHealth) => ({
  "Calls in now": <strong>{number(nap.incoming_call_cnt)}</strong>,
  "Calls out now": <strong>{number(nap.outgoing_call_cnt)}</strong>,
  "ASR in, 24 h": <strong>{percent(nap.incoming_asr_percent)}</strong>,
  "ASR out, 24 h": <strong>{percent(nap.outgoing_asr_percent)}</strong>,
});

export function NapSummary({ place }: { place: Place }) {
  const [, configuration, , name = ""] = place.path;
  const { mayRead } = useSession();
  const health = useNapHealth(configuration);
  const nap = health?.get(name);
  return (
    <>
      {health && <Facts facts={{ State: <NapState nap={nap} />, ...(nap && factsOf(nap)) }} />}
      {nap && <Troubles name={name} />}
      {mayRead("report") && <NapGraphs place={place} name={name} />}
      <h2>Settings</h2>
    </>
  );
}
