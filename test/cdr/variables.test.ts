import { expect, it } from "@jest/globals";
import { recordFormat } from "../../src/cdr/formats.js";
import { compileTemplate } from "../../src/cdr/template.js";

const ANSWERED = { time: 9000, answeredAt: 2000, endedAt: 0, alertedAt: 0, params: {} };

it.each([
  ["CallDurationMs", {}, "7000"],
  ["CallDurationMs", { answeredAt: 0, endedAt: 5000 }, "0"],
  ["CallDuration", { endedAt: 4499 }, "2"],
  ["CallDuration", { endedAt: 4500 }, "3"],
  ["FreedTime", {}, "0"],
  ["FreedTime", { endedAt: 5000 }, "9"],
  ["ConnectedTime:%s", {}, "2"],
  ["OriginatorName", { isIncoming: false }, "originate"],
  ["LocalMediaInfo", { media: { codec: "PCMU" } }, ""],
  ["CallingSubscriberNumber", { params: { calling_subscriber: "1", private_address: "2" } }, "1"],
  ["CallingSubscriberNumber", { params: { private_address: "2" } }, "2"],
  ["CallingNumber", { params: { calling: "1".repeat(1025) } }, "1".repeat(1024)],
])("gives @{%s} its value (%#)", (variable, more, value) => {
  expect(compileTemplate(`@{${variable}}`)({ ...ANSWERED, ...more })).toBe(`${value}\n`);
});

it("leaves a time empty that did not happen, also after a record in which it did", () => {
  const render = compileTemplate("@{AlertTime:%T}");
  expect([1000, 0, 2000].map((alertedAt) => render({ ...ANSWERED, alertedAt }))).toEqual([
    "00:00:01\n",
    "\n",
    "00:00:02\n",
  ]);
});

it("cuts a caller's long number in the presets too", () => {
  const record = { ...ANSWERED, session: "", id: 1, otherLegId: 2, remote: {}, params: { calling: "1".repeat(1025) } };
  const line = recordFormat({ format: "jsonl" }).render(record);
  expect(JSON.parse(line).CallingNumber).toHaveLength(1024);
});

it("escapes the characters on either side of a variable, and not those at the ends of the line", () => {
  const line = compileTemplate("# <@{CallingNumber}> !")({ ...ANSWERED, params: { calling: "#<>!" } });
  expect(line).toBe("# <#%3C%3E!> !\n");
});
