/**
 * Rings a user, and once they answer, the number that they clicked on. It exits when the two talk, and the call goes on.
 * Both numbers are routed as if they came from NAP.
 *
 *   TRUNKLINE_TOKEN=... node examples/live-calls/click-to-call.js NAP USER NUMBER
 */
import { randomUUID } from "node:crypto";
import { Client } from "trunkline";

const [nap, user, number] = process.argv.slice(2);
if (!number) {
  console.error("Usage: click-to-call.js NAP USER NUMBER");
  process.exit(2);
}

const application = "click-to-call";
const client = new Client({
  url: process.env.TRUNKLINE_URL ?? "http://127.0.0.1:12358",
  token: process.env.TRUNKLINE_TOKEN,
});
// An event can come before the reply to a dial, so the ids are chosen here.
const first = randomUUID();
const second = randomUUID();
let isDialled = false;

for await (const event of client.liveCalls.events(application)) {
  const calls = client.liveCalls.on(event.system);
  if (event.type === "snapshot" && !isDialled) {
    isDialled = true;
    await calls.dial({ id: first, application, incoming_nap: nap, called: user, calling: number });
  }
  if (event.leg !== first && event.leg !== second) continue;

  if (event.type === "leg_answered" && event.leg === first) {
    await calls.dial({ id: second, application, incoming_nap: nap, called: number, calling: user });
  } else if (event.type === "leg_started" && event.leg === second) {
    // Joined before the answer, the user hears the far end's ring tone. If the join fails, one of the two has ended.
    await calls
      .leg(first)
      .join({ leg: second, hang_up_together: true })
      .catch((error) => console.error(error.message));
  } else if (event.type === "leg_answered") {
    console.log(`${user} is talking to ${number}`);
    break;
  } else if (event.type === "leg_ended") {
    console.error(`The call failed: ${event.cause}`);
    await Promise.allSettled([first, second].map((id) => calls.leg(id).hangUp()));
    process.exitCode = 1;
    break;
  }
}
