import { assumedStatus } from "../../src/deploy/simulate.js";
import { openRouter } from "../../src/routing/router.js";
import { CONFIG } from "../../test/support/api.js";
import { sippCallee } from "../../test/support/sipp.js";
import { planOf, THREE_NAPS } from "../../test/support/tree.js";
import { manyRoutes, megabytes, ms, number, race, send } from "../measure.js";
import { needs } from "../peers.js";
import { costAt, trunkline } from "../traffic.js";

const SCRIPT = `require 'base_routing'
class Bench < BaseRouting
  %i[called calling nap].each { |field| route_match call_field_name: field }
  route_match method: :is_open
  route_remap call_field_name: :called, route_field_name: :remapped_called
  route_remap call_field_name: :nap, route_field_name: :remapped_nap
  def is_open(route, call, naps) = call[:calling] != route[:name]
end
@@routing = Bench.new
def init_routes(routes) = @@routing.init(routes)
def route(call, naps) = @@routing.route(call, naps)`;

const SCRIPTED = {
  routing_scripts: { "bench.rb": { content: SCRIPT } },
  gateways: { gateway: { routing_script: "bench" } },
};

async function inGateway() {
  const first = await trunkline(SCRIPTED);
  // The thread that validated the script ends only after a minute, and a restart is quicker.
  await first.process.stop();
  const restarted = await first.restart();
  const { url } = restarted;
  const { pid } = restarted.process;
  needs("sipp", "sip-tester");
  await sippCallee(first.ports.carrier);
  // Ruby's machine is compiled as it runs, which takes longer than the usual warm-up.
  await costAt({ ...first, pid }, 500, 20);
  const { cpu, failed } = await costAt({ ...first, pid }, 500, 10);
  const memory = megabytes(pid);
  const [edit] = await race(41, async (round) => {
    await send("PUT", `${url}${CONFIG}/routes/r1000`, JSON.stringify({ remapped_calling: String(round) }));
    await send("PUT", `${url}/systems/system_1`, '{"target_configuration": "config_1"}');
  });
  const edited = megabytes(pid);
  return [
    {
      what: "CPU per live call with that script, at 500 a second",
      value: `${number(cpu)} µs; ${failed} failed`,
      target: "Under 700 µs",
      isMet: cpu < 700 && failed === 0,
    },
    { what: "Edit one route of 2,000 and activate", value: ms(edit), target: "Under 100 ms", isMet: edit < 100 },
    { what: "Resident memory after the calls", value: `${memory} MB`, target: "Under 400 MB", isMet: memory < 400 },
    { what: "And right after 41 activations", value: `${edited} MB`, target: "Under 400 MB", isMet: edited < 400 },
  ];
}

export default async function () {
  const plan = planOf([THREE_NAPS, { routes: manyRoutes(2000), ...SCRIPTED }]);
  const [router, naps] = [await openRouter(plan.routing, []), assumedStatus(plan)];
  const [time] = await race(10_000, async (round) => {
    const call = { nap: "pbx", called: `${9_000_000 + (round % 2000)}0100`, calling: "5550199" };
    const { reason, fault } = await router.decide({ call, params: {}, time: 0, naps, random: Math.random });
    if (reason !== "ok") throw new Error(fault ?? reason);
  });
  router.close();
  return [
    {
      what: "A call through a Ruby script, with 2,000 routes and one `:method` filter",
      value: ms(time),
      target: "Under 0.5 ms",
      isMet: time < 0.5,
    },
    ...(await inGateway()),
  ];
}
