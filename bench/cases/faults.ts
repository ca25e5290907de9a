/** `faults [rounds] [seed]`. Each round is told on standard error, with the number of its first call. */
import { SEED } from "../../test/support/resources.js";
import { runFaults } from "../faults/run.js";

export default async function (rounds = 1000, seed = SEED) {
  const found = await runFaults(rounds, seed, (round) => console.error(JSON.stringify(round)));
  for (const line of found.evidence) console.error(line);
  const row = (what, faults, beside) => {
    if (faults.length > 0) process.exitCode = 1;
    const value = faults.length > 0 ? `${faults.length}: ${faults.slice(0, 20).join(", ")}` : 0;
    return { what, value, beside, target: "0", isMet: faults.length === 0 };
  };
  const disk = found.isDiskReal ? "a tmpfs" : "a limit on file size";
  return [
    { what: "Rounds", value: rounds, beside: `Seed ${seed}; the full disk is ${disk}` },
    row("Acknowledged writes that are missing", found.lostWrites, `${found.writes} writes`),
    row("Answered legs without an end record", found.withoutEnd, `${found.legs} legs`),
    row("Answered legs with more than one", found.endedTwice),
    row("Records that are torn", found.tornLines),
    row("Answered legs without a RADIUS Stop", found.withoutStop),
  ];
}
