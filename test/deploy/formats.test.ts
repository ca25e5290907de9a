import { expect, it } from "@jest/globals";
import { FORMATS } from "../../src/deploy/formats.js";
import { complaintOf } from "../../src/util/failure.js";

it.each([
  ["url", ["https://h.test/a"], ["ftp://h.test", "http://[", "http://user@h.test", "http://:secret@h.test"]],
  ["time", ["2026-01-31", "2026-01-31T22:00:00+01:00"], ["2026-01-31T22:00:00", "2026-13-01"]],
  ["time-zone", ["UTC", "Europe/Paris"], ["Europe/Nowhere"]],
  ["address", ["127.0.0.1", "::1"], ["h.test", "fe80::1%eth0"]],
  ["line", ["a\tb"], ["a\r\nVia: b"]],
])("takes as %s %j, and not %j", (format, sound, faulty) => {
  expect([...sound, ...faulty].filter((text) => complaintOf(() => FORMATS[format](text)))).toEqual(faulty);
});
