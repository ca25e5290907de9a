/** OpenLDAP, run from a temporary directory on loopback. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launch, run } from "./processes.js";
import { eventually, freePort, temporaryDirectory } from "./resources.js";

const env = { PATH: `${process.env.PATH}:/usr/sbin:/sbin` };

export const SUFFIX = "dc=example,dc=com";
const ACCOUNT = { bind_dn: `cn=gateway,${SUFFIX}`, bind_password: "change me" };

/** Like Active Directory, it hides all from strangers, and takes a name with no password for an anonymous bind. */
const configuration = (directory, certificate) => `
${["core", "cosine", "inetorgperson", "nis"].map((name) => `include /etc/ldap/schema/${name}.schema`).join("\n")}
attributetype ( 1.3.6.1.4.1.32473.1 NAME 'msRTCSIP-PrimaryUserAddress' SUP name )
attributetype ( 1.3.6.1.4.1.32473.2 NAME 'msRTCSIP-PrivateLine' SUP name )
modulepath /usr/lib/ldap
moduleload back_mdb
allow bind_anon_dn
${certificate ? `TLSCertificateFile ${certificate.certFile}\nTLSCertificateKeyFile ${certificate.keyFile}` : ""}
database mdb
suffix "${SUFFIX}"
directory ${directory}/data
dbnosync
access to attrs=userPassword by * auth
access to * by dn.exact="${ACCOUNT.bind_dn}" write by * none
`;

const ldif = (dn, attributes) =>
  Object.entries({ dn, ...attributes })
    .flatMap(([name, values]) => [values].flat().map((value) => `${name}:: ${Buffer.from(value).toString("base64")}\n`))
    .join("");

export const personDn = (uid, unit = "people") => `uid=${uid},ou=${unit},${SUFFIX}`;
export const groupDn = (cn) => `cn=${cn},ou=groups,${SUFFIX}`;

export const person = (uid, attributes = {}, unit = "people") =>
  ldif(personDn(uid, unit), {
    objectClass: ["inetOrgPerson", "extensibleObject"],
    uid,
    cn: uid,
    sn: uid,
    ...attributes,
  });
export const group = (cn, ...member) => ldif(groupDn(cn), { objectClass: "groupOfNames", cn, member });
export const referral = (ou, ref) =>
  ldif(`ou=${ou},${SUFFIX}`, { objectClass: ["referral", "extensibleObject"], ou, ref });

/** With a certificate it also has StartTLS, and `tlsUrl`. `start` runs it again after `stop`. */
export async function slapd(entries, certificate = undefined) {
  const directory = temporaryDirectory();
  const port = await freePort();
  const file = join(directory, "slapd.conf");
  mkdirSync(join(directory, "data"));
  writeFileSync(file, configuration(directory, certificate));
  const input = [
    ldif(SUFFIX, { objectClass: ["dcObject", "organization"], dc: "example", o: "Example" }),
    ldif(ACCOUNT.bind_dn, { objectClass: "person", cn: "gateway", sn: "gateway", userPassword: ACCOUNT.bind_password }),
    ...["people", "guests", "groups"].map((ou) =>
      ldif(`ou=${ou},${SUFFIX}`, { objectClass: "organizationalUnit", ou }),
    ),
    ...entries,
  ].join("\n");
  const loaded = await run("slapadd", ["-q", "-f", file], { env, input });
  if (loaded.code !== 0) throw new Error(loaded.stderr);

  const url = `ldap://127.0.0.1:${port}`;
  const tlsUrl = `ldaps://127.0.0.1:${port + 1}`;
  const { Client } = await import("ldapts");
  /** Runs `work` with a client that may write. */
  async function edit(work) {
    const client = new Client({ url });
    try {
      await client.bind(ACCOUNT.bind_dn, ACCOUNT.bind_password);
      await work(client);
    } finally {
      await client.unbind();
    }
  }
  let daemon;
  async function start() {
    daemon = launch("slapd", ["-f", file, "-h", certificate ? `${url} ${tlsUrl}` : url, "-d", "none"], { env });
    await daemon.waitFor(/slapd starting/);
    await eventually(() => edit(() => undefined));
  }
  await start();
  return {
    url,
    tlsUrl,
    start,
    edit,
    stop: () => daemon.stop("SIGKILL"),
    /** It still takes connections, and answers nothing. */
    async freeze() {
      daemon.child.kill("SIGSTOP");
      await eventually(() => {
        if (!/\) T /.test(readFileSync(`/proc/${daemon.pid}/stat`, "utf8"))) throw new Error("slapd still runs");
      });
    },
    thaw: () => daemon.child.kill("SIGCONT"),
    settings: { servers: [url], ...ACCOUNT, base_dns: [`ou=people,${SUFFIX}`] },
  };
}
