import { startLab } from "../../test/support/lab.js";
import { CALLED, CALLING, certificateRepository, identityOf, signing, verifying } from "../../test/support/stir.js";
import { number, race } from "../measure.js";

const CALLS = 100;
const ROUNDS = 11;
const from = `<sip:${CALLING}@pbx.example>`;

/** Whole calls on the fake network. With `url`, each brings an Identity. */
async function callsWith(body, url = undefined) {
  const lab = await startLab(body);
  const invite = { from, headers: { Identity: url && identityOf(url, lab.clock.now()) } };
  // The first call fetches the certificate.
  lab.pbx.dial(CALLED, invite);
  (await lab.carrier.nextCall()).respond(100);
  const run = () => {
    for (let call = 0; call < CALLS; call++) {
      const { caller, callee } = lab.connect({ called: CALLED, invite });
      caller.request("BYE");
      callee.accept("BYE");
      caller.take(200);
    }
    for (const list of [lab.pbx.history, lab.carrier.history, lab.recorded]) list.length = 0;
  };
  return { run, details: () => lab.status().details };
}

export default async () => {
  const { url } = await certificateRepository();
  const labs = [await callsWith({}), await callsWith(signing()), await callsWith({}, url)];
  labs.push(await callsWith(verifying(), url));
  const times = await race(ROUNDS, ...labs.map(({ run }) => run));
  const [plain, signed, passedOn, verified] = times.map((time) => (1000 * time) / CALLS);

  const counts = [
    labs[1].details().stir_shaken_signing.signed_cnt,
    labs[3].details().stir_shaken_verification.passed_cnt,
  ];
  if (counts.some((count) => count !== ROUNDS * CALLS + 1)) throw new Error(`Signed and verified only ${counts}`);
  const row = (what, cost, without) => ({
    what,
    value: `${number(cost - without)} µs more: ${number(cost / without)} times`,
    beside: `without: ${number(without)} µs`,
  });
  return [
    row("Signing, per call", signed, plain),
    row("Verifying with a cached certificate, per call", verified, passedOn),
  ];
};
