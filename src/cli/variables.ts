/** TRUNKLINE_* variables that would otherwise do nothing, or something else than was meant. */
import type { Command } from "commander";
import { didYouMean } from "../util/words.js";

const PREFIX = "TRUNKLINE_";
/** Those that no option declares. */
const OTHERS = ["TRUNKLINE_META", "TRUNKLINE_ROOT_PASSWORD"];
/** Kubernetes sets these for each Service whose name starts with trunkline. */
const SERVICE_LINK = /_SERVICE_(HOST|PORT)|_PORT_\d+_(TCP|UDP|SCTP)/;

const variablesOf = ({ options, commands }: Command): string[] => [
  ...options.flatMap(({ envVar }) => envVar ?? []),
  ...commands.flatMap(variablesOf),
];

/** A warning for each variable that no command reads. It shows no value, since that may be a password. */
export function unreadVariables(program: Command, environment: NodeJS.ProcessEnv): string[] {
  const known = [...variablesOf(program), ...OTHERS];
  const suffixes = known.map((name) => name.slice(PREFIX.length));
  return Object.entries(environment).flatMap(([name, value = ""]) => {
    const isLink = SERVICE_LINK.test(name) || /^(tcp|udp|sctp):\/\//.test(value);
    if (!name.toUpperCase().startsWith(PREFIX) || known.includes(name) || isLink) return [];
    // The prefix would make any two names look alike.
    const hint = didYouMean(name.slice(PREFIX.length), suffixes).replace('"', `"${PREFIX}`);
    return `${name} is not a variable that Trunkline reads${hint}`;
  });
}

/** An empty address would mean every interface. A template gives one where its own variable is unset. */
export function defaultEmptyAddresses(command: Command): string[] {
  return command.options.flatMap((option) => {
    const key = option.attributeName();
    const value: unknown = command.getOptionValue(key);
    if (!/(^|-)host$/.test(option.name()) || typeof value !== "string" || value.trim() !== "") return [];
    const source = command.getOptionValueSource(key) === "env" ? option.envVar : option.long;
    command.setOptionValue(key, option.defaultValue);
    return `${source} is empty, so it is ${String(option.defaultValue)}. Every interface is 0.0.0.0`;
  });
}
