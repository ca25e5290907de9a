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
];

export async function registrations(
  terminal: Terminal,
  user: string | undefined,
  flags: RegistrationsFlags,
): Promise<void> {
  const { domain, nap, address, userAgent, system, limit } = flags;
  const filter = { user, domain, nap, address, user_agent: userAgent, system };
  const phones: PhoneRegistration[] = [];
  let hasMore = false;
  for await (const phone of connect(flags).registrations.all(filter)) {
    hasMore = phones.length === limit;
    if (hasMore) break;
    phones.push(phone);
  }
  const lines: Line[] = phones.length === 0 ? ["No registration matches."] : table([TITLES, ...phones.map(rowOf)]);
  if (hasMore) lines.push(["yellow", "More registrations match. Give a higher --limit, or none."]);
  terminal.result(flags, { registrations: phones }, lines);
}

export async function unregister(terminal: Terminal, address: string, flags: UnregisterFlags): Promise<void> {
  const [, user, domain] = /^(?:sips?:)?(.+)@([^@]+)$/.exec(address) ?? [];
  if (user === undefined || domain === undefined) throw new Error(`${quote(address)} is not of the form user@domain`);
  const done = await connect(flags).registrations.remove({ user, domain, contact: flags.contact }, flags.system);
  const warnings = (done.warnings ?? []).map(({ message }): Line => ["yellow", `warning: ${message}`]);
  terminal.result(flags, done, [done.message, ...warnings]);
}
