/** A test authority for STIR/SHAKEN, and a signer that shares no code with the product. */
import { generateKeyPairSync, sign } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { defer } from "./resources.js";

function der(tag, ...parts) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = content;
  const long = length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...(length < 128 ? [length] : long)]), content]);
}
const sequence = (...parts) => der(0x30, ...parts);
const oid = (hex) => der(6, Buffer.from(hex, "hex"));
const ia5 = (text) => der(0x16, text);
const integer = (value) => der(2, [value]);
const TRUE = der(1, [255]);
const ECDSA_SHA256 = sequence(oid("2a8648ce3d040302"));
const nameOf = (name) => sequence(der(0x31, sequence(oid("550403"), der(0x0c, name))));
const time = (year) => der(0x17, `${String(year).slice(2)}0101000000Z`);
const critical = (id, value) => sequence(oid(id), TRUE, der(4, value));
const ordinary = (id, value) => sequence(oid(id), der(4, value));

export const extension = {
  authority: (...pathLength) => critical("551d13", sequence(TRUE, ...pathLength.map(integer))),
  keyUsage: (bits) => critical("551d0f", der(3, [0, bits])),
  unknown: critical("2a0304", sequence()),
  provider: ordinary("2b0601050507011a", sequence(der(0xa0, ia5("123X")))),
  number: (number) => ordinary("2b0601050507011a", sequence(der(0xa2, ia5(number)))),
  range: (start, count) => ordinary("2b0601050507011a", sequence(der(0xa1, sequence(ia5(start), integer(count))))),
  requires: (claim) => ordinary("2b0601050507011b", sequence(der(0xa0, sequence(ia5(claim))))),
  permits: (claim, value) =>
    ordinary("2b0601050507011b", sequence(der(0xa1, sequence(sequence(ia5(claim), sequence(der(0x0c, value))))))),
};

/** Without an issuer, it is self-signed. `chain` is what its URL serves. */
export function issue(name, issuer, extensions = [extension.provider], { until = 2049, curve = "P-256" } = {}) {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: curve });
  const key = privateKey.export({ type: "pkcs8", format: "pem" });
  const body = sequence(
    der(0xa0, integer(2)),
    integer(1),
    ECDSA_SHA256,
    nameOf(issuer?.name ?? name),
    sequence(time(2020), time(until)),
    nameOf(name),
    publicKey.export({ type: "spki", format: "der" }),
    der(0xa3, sequence(...extensions)),
  );
  const raw = sequence(body, ECDSA_SHA256, der(3, [0], sign("sha256", body, issuer?.key ?? key)));
  const lines = raw.toString("base64").match(/.{1,64}/g);
  const pem = `-----BEGIN CERTIFICATE-----\n${lines.join("\n")}\n-----END CERTIFICATE-----\n`;
  return { name, key, privateKey, raw, pem, chain: issuer ? pem + issuer.chain : "" };
}

export const ROOT = issue("Test root", undefined, [extension.authority()]);
export const INTERMEDIATE = issue("Test intermediate", ROOT, [extension.authority(0)]);
export const PROVIDER = issue("Test provider", INTERMEDIATE, [extension.provider, extension.keyUsage(0x80)]);

export const CALLING = "12025550199";
export const CALLED = "12025550100";

export function identityOf(url, now, { signer = PROVIDER, header = {}, claims = {}, parameters = undefined } = {}) {
  const token = [
    { alg: "ES256", ppt: "shaken", typ: "passport", x5u: url, ...header },
    {
      attest: "A",
      dest: { tn: [CALLED] },
      iat: Math.floor(now / 1000),
      orig: { tn: CALLING },
      origid: "x1",
      ...claims,
    },
  ]
    .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
    .join(".");
  const signature = sign("sha256", Buffer.from(token), { key: signer.privateKey, dsaEncoding: "ieee-p1363" });
  return `${token}.${signature.toString("base64url")}${parameters ?? `;info=<${url}>;alg=ES256;ppt=shaken`}`;
}

export const claimsOf = (identity) => JSON.parse(Buffer.from(identity.split(".")[1], "base64url").toString());

/** Serves `repository.file` on loopback: content, or a function that is given the response. */
export async function certificateRepository(file = PROVIDER.chain) {
  const repository = { file, requests: [], port: 0, url: "" };
  const server = createServer((request, response) => {
    repository.requests.push(request.url);
    if (typeof repository.file === "function") repository.file(response);
    else response.end(repository.file);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  defer(() => server.close().closeAllConnections());
  repository.port = server.address().port;
  repository.url = `http://127.0.0.1:${repository.port}/provider.pem`;
  return repository;
}

/** Calls from pbx are verified. */
export const verifying = (nap = {}, gateway = {}) => ({
  certificates: { root: { certificate: ROOT.pem } },
  gateways: {
    gateway: { stir_shaken: { trusted_certificates: ["root"], allowed_private_addresses: ["127.0.0.1"], ...gateway } },
  },
  naps: { pbx: { stir_shaken: { verify: true, ...nap } } },
});

/** Calls to carrier are signed. Nothing fetches the default URL. */
export const signing = (nap = {}, signer = PROVIDER) => ({
  certificates: { own: { certificate: signer.chain, private_key: signer.key } },
  naps: {
    carrier: {
      stir_shaken: { attestation: "B", certificate: "own", certificate_url: "https://127.0.0.1/own.pem", ...nap },
    },
  },
});
