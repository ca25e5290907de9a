/** Completion scripts for shells, made from the commands as commander has them. */
import type { Argument, Command, Option } from "commander";
import { shellWord } from "./shell.js";

/** What may be typed as a value: one of some words, a file's name, or what we cannot know. */
type Values = readonly string[] | "files" | "unknown";

interface OptionSpec {
  /** Such as -o and --output. */
  readonly flags: readonly string[];
  readonly description: string;
  /** Absent for a switch. */
  readonly values?: Values;
}

interface CommandSpec {
  readonly name: string;
  readonly description: string;
  readonly options: readonly OptionSpec[];
  readonly operands: Values;
}

const FILE_PLACEHOLDER = /^(file|dir|source|module)/;

function specOfOption({ flags, short, long, description, required, argChoices }: Option): OptionSpec {
  const spec = { flags: [short, long].filter((flag) => flag !== undefined), description };
  if (!required) return spec;
  const [, placeholder = ""] = flags.split("<");
  // An operand called path is one in the REST tree, but an option's is a file's.
  const isFile = FILE_PLACEHOLDER.test(placeholder) || placeholder === "path>";
  return { ...spec, values: argChoices ?? (isFile ? "files" : "unknown") };
}

function valuesOf(operands: readonly Argument[]): Values {
  const isFile = (operand: Argument) => FILE_PLACEHOLDER.test(operand.name()) || /\bfile\b/.test(operand.description);
  return operands[0]?.argChoices ?? (operands.some(isFile) ? "files" : "unknown");
}

/** The program itself comes first, with no name. */
function specsOf(program: Command): CommandSpec[] {
  const help = program.createHelp();
  const commands = help.visibleCommands(program);
  const names = commands.map((command) => command.name());
  const specOf = (command: Command): CommandSpec => ({
    name: command.name(),
    description: command.description(),
    options: help.visibleOptions(command).map(specOfOption),
    operands: command.name() === "help" ? names : valuesOf(command.registeredArguments),
  });
  return [{ ...specOf(program), name: "", operands: names }, ...commands.map(specOf)];
}

function bashValues(values: Values): string {
  if (values === "unknown") return ":";
  return values === "files" ? "files=yes" : `words=${shellWord(values.join(" "))}`;
}

function bashCase({ name, options, operands }: CommandSpec): string[] {
  const valued = options.flatMap(({ flags, values }) =>
    values ? [`        ${flags.map((flag) => `${flag},*`).join(" | ")}) ${bashValues(values)} ;;`] : [],
  );
  return [
    `    ${shellWord(name)})`,
    '      case "$previous,$current" in',
    ...valued,
    `        *,-*) ${bashValues(options.flatMap(({ flags }) => flags))} ;;`,
    `        *) ${bashValues(operands)} ;;`,
    "      esac ;;",
  ];
}

function bash(specs: readonly CommandSpec[]): string[] {
  return [
    "_trunkline() {",
    "  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} command= words= files=",
    "  ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}",
    "  # Bash makes three words of --option=value.",
    "  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD-2]}",
    "  [[ $current == = ]] && current=",
    '  case "$command" in',
    ...specs.flatMap(bashCase),
    "  esac",
    '  COMPREPLY=($(compgen -W "$words" -- "$current"))',
    "  # With no reply, this leaves the names of files to readline, which knows how to quote them.",
    "  [[ -z $files ]] || compopt -o default",
    "}",
    "complete -F _trunkline trunkline",
  ];
}

function zshAction(values: Values): string {
  if (values === "unknown") return " ";
  return values === "files" ? "_files" : `(${values.join(" ")})`;
}

function zshCase({ name, options, operands }: CommandSpec): string {
  const specs = options.flatMap(({ flags, description, values }) => {
    const explanation = `[${description.replace(/[[\]\\:]/g, "\\$&")}]`;
    // Options are not marked as used, since some may be repeated.
    return flags.map((flag) => {
      if (!values) return `*${flag}${explanation}`;
      return `*${flag}${flag.startsWith("--") ? "=" : "+"}${explanation}:value:${zshAction(values)}`;
    });
  });
  const words = [...specs, `*:argument:${zshAction(operands)}`].map(shellWord);
  return `    ${shellWord(name)}) _arguments : ${words.join(" \\\n      ")} ;;`;
}

function zsh(specs: readonly CommandSpec[]): string[] {
  const commands = specs.filter(({ name }) => name !== "");
  return [
    "#compdef trunkline",
    "_trunkline() {",
    "  local command= commands=(",
    ...commands.map(({ name, description }) => `    ${shellWord(`${name}:${description}`)}`),
    "  )",
    "  if ((CURRENT > 2)); then",
    "    command=$words[2]",
    "    shift words",
    "    ((CURRENT--))",
    "  elif [[ $PREFIX != -* ]]; then",
    "    _describe command commands",
    "    return",
    "  fi",
    '  case "$command" in',
    ...specs.map(zshCase),
    "  esac",
    "}",
    "# Either this file is loaded from fpath at the first completion, or it is sourced.",
    'if [[ $funcstack[1] == _trunkline ]]; then _trunkline "$@"; else compdef _trunkline trunkline; fi',
  ];
}

/** Within single quotes, fish gives a backslash a meaning. */
const fishWord = (text: string) => `'${text.replace(/['\\]/g, "\\$&")}'`;

function fishValues(values: Values): string {
  if (values === "unknown") return "--no-files";
  return values === "files" ? "--force-files" : `--no-files -a ${fishWord(values.join(" "))}`;
}

function fishLines({ name, description, options, operands }: CommandSpec): string[] {
  const start = (command: string) => `complete -c trunkline -n ${fishWord(`__trunkline_is "${command}"`)}`;
  const optionLines = options.map(({ flags, description, values }) => {
    const names = flags.map((flag) => flag.replace(/^--?/, (dashes) => (dashes === "--" ? "-l " : "-s ")));
    return `${start(name)} ${names.join(" ")}${values ? ` -r ${fishValues(values)}` : ""} -d ${fishWord(description)}`;
  });
  if (name === "") return [`${start("")} --no-files`, ...optionLines];
  return [
    `${start("")} -a ${name} -d ${fishWord(description)}`,
    `${start(name)} ${fishValues(operands)}`,
    ...optionLines,
  ];
}

function fish(specs: readonly CommandSpec[]): string[] {
  return [
    "function __trunkline_is",
    "  set -l words (commandline -opc)",
    '  test "$words[2]" = "$argv[1]"',
    "end",
    ...specs.flatMap(fishLines),
  ];
}

const SCRIPTS = { bash, zsh, fish };
export type Shell = keyof typeof SCRIPTS;
export const SHELLS = Object.keys(SCRIPTS);

export const completionScript = (program: Command, shell: Shell): string[] => SCRIPTS[shell](specsOf(program));
