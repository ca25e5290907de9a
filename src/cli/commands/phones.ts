import type { PhoneRegistration } from "../../client/index.js";
import { joinHostPort } from "../../util/addresses.js";
import { quote } from "../../util/words.js";
import { connect } from "../connect.js";
import type { SystemFlags } from "../flags.js";
import { table } from "../show/table.js";
import type { Line, Terminal } from "../terminal.js";

export interface RegistrationsFlags extends SystemFlags {
  readonly domain?: string;
  readonly nap?: string;
  readonly address?: string;
  readonly userAgent?: string;
  readonly limit?: number;
}

export interface UnregisterFlags extends SystemFlags {
  readonly contact?: string;
}

const TITLES = ["USER", "FROM", "NAP", "EXPIRES", "CONTACT", "USER AGENT"];

const rowOf = (phone: PhoneRegistration) => [
  `${phone.user}@${phone.domain}`,
  `${phone.transport} ${joinHostPort(phone.address, phone.port)}`,
  phone.nap,
  `${phone.expires_in} s`,
  phone.contact,
  phone.user_agent,
  ...(phone.system === undefined ? [] : [phone.system]),
];

export async function registrations(
  terminal: Terminal,
  user: string | undefined,
  flags: RegistrationsFlags,
): Promise<void> {
  const { domain, nap, address, userAgent, system, limit } = flags;
  const filter = { user, domain, nap, address, user_agent: userAgent, system };
  const phones: PhoneRegistration[] = [];
  const warnings = new Set<string>();
  const client = connect(flags);
  let cursor: string | undefined;
  do {
    const page = await client.registrations.list({ ...filter, limit: 1000, cursor });
    phones.push(...page.registrations);
    for (const { message } of page.warnings ?? []) warnings.add(message);
    cursor = page.next ?? undefined;
  } while (cursor !== undefined && phones.length <= (limit ?? Infinity));
  const hasMore = phones.splice(limit ?? phones.length).length > 0;
  const titles = phones[0]?.system === undefined ? TITLES : [...TITLES, "SYSTEM"];
  const lines: Line[] = phones.length === 0 ? ["No registration matches."] : table([titles, ...phones.map(rowOf)]);
  for (const message of warnings) lines.push(["yellow", `warning: ${message}`]);
  if (hasMore) lines.push(["yellow", "More registrations match. Give a higher --limit, or none."]);
  terminal.result(flags, { registrations: phones, warnings: warnings.size > 0 ? [...warnings] : undefined }, lines);
}

export async function unregister(terminal: Terminal, address: string, flags: UnregisterFlags): Promise<void> {
  const [, user, domain] = /^(?:sips?:)?(.+)@([^@]+)$/.exec(address) ?? [];
  if (user === undefined || domain === undefined) throw new Error(`${quote(address)} is not of the form user@domain`);
  const done = await connect(flags).registrations.remove({ user, domain, contact: flags.contact }, flags.system);
  const warnings = (done.warnings ?? []).map(({ message }): Line => ["yellow", `warning: ${message}`]);
  terminal.result(flags, done, [done.message, ...warnings]);
}
