/** What the commands for registered phones take. */
import type { Command } from "commander";
import type { RegistrationsFlags, UnregisterFlags } from "./commands/phones.js";
import { wholeNumber, withConnection } from "./flags.js";
import type { Terminal } from "./terminal.js";
import { add } from "./usage.js";

const SYSTEM = "the node of a cluster to ask (default: all)";

export function addPhoneCommands(program: Command, terminal: Terminal): void {
  program.commandsGroup("Phones:");
  const phones = () => import("./commands/phones.js");

  const examples = ["", "alice", "--domain office.example --address 192.0.2."];
  const listing = add(program, "registrations", "list who is registered, and from where", examples)
    .argument("[user]", "any part of the user, or of user@domain")
    .option("--domain <domain>", "phones of this domain")
    .option("--nap <name>", "phones that registered from this NAP")
    .option("--address <address>", "phones that registered from this address, or from one that starts so")
    .option("--user-agent <text>", "any part of the User-Agent")
    .option("--limit <number>", "most registrations to show (default: all)", wholeNumber)
    .option("--system <name>", SYSTEM)
    .action(async (user: string | undefined, given: RegistrationsFlags) =>
      (await phones()).registrations(terminal, user, given),
    );
  withConnection(listing);

  const removing = add(
    program,
    "unregister",
    "remove a user's registrations",
    ["alice@office.example", "alice@office.example --contact sip:alice@10.0.0.9:5060"],
    "A phone that still has the password registers again at its next refresh.",
  )
    .argument("<user@domain>", "the user")
    .option("--contact <uri>", "only the registration with this contact")
    .option("--system <name>", SYSTEM)
    .action(async (address: string, given: UnregisterFlags) => (await phones()).unregister(terminal, address, given));
  withConnection(removing);
}
