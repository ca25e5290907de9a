import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import { BUILT_IN, TELCOBRIDGES } from "../../src/radius/attributes.js";
import { freeRadiusDictionary, readDictionary } from "../../src/radius/dictionary-file.js";
import { Dictionary } from "../../src/radius/dictionary.js";
import { encodeRequest, verifyReply } from "../../src/radius/packet.js";
import { attribute, radiusReply, SECRET, vendorAttribute } from "../support/records.js";
import { SEED } from "../support/resources.js";

const standard = new Dictionary();
const request = encodeRequest({ code: 1, attributes: standard.encode({ "User-Name": "pbx" }) }, 7, SECRET);

describe("a reply", () => {
  it("is verified like the example of RFC 2865 §7.1", () => {
    const asked = Buffer.from("010000380f403f9473978057bd83d5cb98f4227a", "hex");
    const reply = Buffer.from("0200002686fe220e7624ba2a1005f6bf9b55e0b20606000000010f06000000000e06c0a80103", "hex");
    expect(standard.decode(verifyReply(reply, asked, "xyzzy5461", false).attributes)).toMatchObject({
      "Service-Type": "Login-User",
      "Attr-14": "0xc0a80103",
    });
  });

  it.each([
    [{ secret: "another" }, true, /its authenticator is wrong/],
    [{ signedWith: "" }, true, /lacks Message-Authenticator/],
    [{ signedWith: "another" }, false, /Message-Authenticator is wrong/],
    [{ code: 5 }, true, /malformed/],
    [{ attributes: [Buffer.from([18, 0])] }, true, /malformed/],
  ])("made with %j is discarded", (options, requiresSignature, reason) => {
    expect(verifyReply(radiusReply(request, options), request, SECRET, requiresSignature)).toMatch(reason);
  });

  it("is discarded with any one byte changed or missing", () => {
    const reply = radiusReply(request, { attributes: [attribute(27, 60)] });
    expect(verifyReply(reply, request, SECRET, true).code).toBe(2);
    for (let at = 0; at < reply.length; at++) {
      const changed = Buffer.from(reply);
      changed[at] ^= 1;
      for (const bad of [changed, reply.subarray(0, at)])
        expect(typeof verifyReply(bad, request, SECRET, true)).toBe("string");
    }
  });
});

describe("attributes", () => {
  it("are read with Cisco's conventions, repeats and unknown numbers", () => {
    const bytes = Buffer.concat([
      vendorAttribute(9, 102, "h323-credit-time=90"),
      vendorAttribute(9, 1, "h323-ivr-in=plan=gold"),
      vendorAttribute(4242, 1, "x"),
      attribute(18, "one"),
      attribute(18, "two"),
    ]);
    expect(standard.decode(bytes)).toEqual({
      "h323-credit-time": "90",
      "Cisco-AVPair": "h323-ivr-in=plan=gold",
      "h323-ivr-in": "plan=gold",
      "Attr-26.4242.1": "0x78",
      "Reply-Message": ["one", "two"],
    });
  });

  it("are read from any bytes without throwing", () => {
    const id = fc.constantFrom(4, 26, 27, 95);
    const decodes = (number, bytes) => expect(standard.decode(attribute(number, bytes))).toEqual(expect.any(Object));
    fc.assert(fc.property(id, fc.uint8Array({ maxLength: 20 }), decodes), { seed: SEED });
  });

  it("are cut between characters, and refused under a wrong name or type", () => {
    expect(standard.decode(standard.encode({ "User-Name": "é".repeat(200) }))["User-Name"]).toBe("é".repeat(126));
    expect(() => standard.encode({ "User-Nam": "x" })).toThrow(/in no RADIUS dictionary.*User-Name/);
    expect(() => standard.encode({ "Session-Timeout": "soon" })).toThrow(/type integer/);
    const attributes = standard.encode({ "Reply-Message": Array(20).fill("x".repeat(250)) });
    expect(() => encodeRequest({ code: 1, attributes }, 0, SECRET)).toThrow(/at most 4096/);
  });
});

describe("a dictionary file", () => {
  it("adds attributes of every type", () => {
    const { definitions, skipped } = readDictionary(
      "# Ours\r\nVENDOR Example 32473\r\nBEGIN-VENDOR Example\r\nATTRIBUTE Plan 1 integer\r\nVALUE Plan Gold 2\r\n" +
        "ATTRIBUTE Home 2 ipv6addr\nATTRIBUTE Debt 3 signed\nATTRIBUTE Big 4 integer64\nEND-VENDOR Example\n" +
        "ATTRIBUTE Site 0x05 ipaddr Example\n$INCLUDE other",
    );
    const dictionary = new Dictionary(definitions);
    const values = { Plan: "Gold", Home: "2001:db8::1", Debt: -5, Big: "9007199254740993", Site: "192.0.2.1" };
    expect(dictionary.decode(dictionary.encode(values))).toEqual(values);
    expect(dictionary.encode({ plan: "Gold" })).toEqual(vendorAttribute(32473, 1, 2));
    expect(skipped).toEqual([11]);
  });

  it.each([
    ["\nATTRIBUTE A 1 strng", /line 2: "strng" is not a type/],
    ["BEGIN-VENDOR Nobody", /no VENDOR line/],
    ["VENDOR V 1 format=2,1", /only format=1,1/],
    ["ATTRIBUTE A one string", /not a number/],
  ])("is refused for %j", (text, message) => expect(() => readDictionary(text)).toThrow(message));

  it("is generated from the built-in table", () => {
    const brief = ({ name, vendor, id, type }) => [name, vendor, id, type];
    const ours = BUILT_IN.filter(({ vendor }) => vendor === TELCOBRIDGES);
    expect(readDictionary(freeRadiusDictionary()).definitions.map(brief)).toEqual(ours.map(brief));
  });
});
