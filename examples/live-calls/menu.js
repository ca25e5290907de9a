/**
 * Answers the calls of routes whose column `application` is menu, under route_applications. A caller hears the prompt menu.wav, presses 1, and
 * hears music.wav until the agent answers.
 *
 * It keeps nothing in memory: each step follows from what the gateway says of the two legs. So it can be killed at any
 * time, and takes its calls up again from the snapshot.
 *
 *   TRUNKLINE_TOKEN=... node examples/live-calls/menu.js NAP AGENT
 */
import { Client } from "trunkline";

const [nap, agentNumber] = process.argv.slice(2);
if (!agentNumber) {
  console.error("Usage: menu.js NAP AGENT");
  process.exit(2);
}

const application = "menu";
const client = new Client({
  url: process.env.TRUNKLINE_URL ?? "http://127.0.0.1:12358",
  token: process.env.TRUNKLINE_TOKEN,
});

const agentOf = (callerId) => `agent-${callerId}`;
const callerOf = (legId) => legId.replace(/^agent-/, "");

/** Undefined once the leg has ended. */
const find = (leg) => leg.get().catch((error) => (error.status === 404 ? undefined : Promise.reject(error)));

/** Takes a call one step further, from wherever it is. */
async function advance(calls, id) {
  const callerLeg = calls.leg(id);
  const agentLeg = calls.leg(agentOf(id));
  const caller = await find(callerLeg);
  const agent = await find(agentLeg);

  if (!caller) {
    if (agent) await agentLeg.hangUp();
  } else if (caller.state !== "answered") {
    await callerLeg.answer();
  } else if (agent?.state === "answered") {
    if (caller.joins.length === 0) await callerLeg.join({ leg: agent.id, hang_up_together: true });
    if (caller.playing) await callerLeg.stopPlaying();
  } else if (!agent && !caller.collecting) {
    await callerLeg.collect({ prompts: "menu", digits: 1, timeout: "10 seconds" });
  }
}

async function callAgent(calls, id) {
  const { calling } = await calls.leg(id).get();
  await calls.leg(id).play({ prompts: "music:-1" });
  await calls.dial({ id: agentOf(id), application, nap, called: agentNumber, calling });
}

/** A caller may hang up at any moment. That fails one step, and must not stop the other calls. */
const complain = (error) => console.error(error.message);

for await (const event of client.liveCalls.events(application)) {
  // In a cluster, the agent has to be dialled from the system that has the caller.
  const calls = client.liveCalls.on(event.system);
  if (event.type === "snapshot") {
    console.log(`${event.system} has ${event.legs.length} legs`);
    for (const leg of event.legs) await advance(calls, callerOf(leg.id)).catch(complain);
  } else if (event.type === "collect_ended" && event.digits === "1") {
    await callAgent(calls, event.leg).catch(complain);
  } else if (["leg_started", "leg_answered", "leg_ended", "collect_ended"].includes(event.type)) {
    await advance(calls, callerOf(event.leg)).catch(complain);
  }
}
