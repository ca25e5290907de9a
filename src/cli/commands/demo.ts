import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startDemo, type Demo } from "../../demo/demo.js";
import { CALLS_PER_SECOND } from "../../demo/traffic.js";
import { milliseconds } from "../../util/duration.js";
import { builtFile } from "../../util/package.js";
import { shellWord } from "../shell.js";
import type { Line, Terminal } from "../terminal.js";

export interface DemoFlags {
  readonly duration: string;
}

/** SIGHUP comes when the terminal is closed. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** The user's own variables may name a real gateway or store, which the commands to try must never reach. */
function writeCommand({ directory, url, password }: Demo): void {
  const lines = [
    "#!/bin/sh",
    "# trunkline, logged in to the demo and to nothing else.",
    "for name in $(env | sed -n 's/^\\(TRUNKLINE_[A-Za-z0-9_]*\\)=.*/\\1/p'); do unset \"$name\"; done",
    `export TRUNKLINE_URL=${url} TRUNKLINE_PASSWORD=${password} TRUNKLINE_DATA=${shellWord(join(directory, "data"))}`,
    `exec ${shellWord(process.execPath)} ${shellWord(builtFile("cli/main.js"))} "$@"`,
  ];
  writeFileSync(join(directory, "trunkline"), `${lines.join("\n")}\n`, { mode: 0o700 });
}

function describe({ directory, url, password }: Demo, duration: string): Line[] {
  const command = (text: string): Line => ["bold", `  ${text}`];
  return [
    ["green", `The demo is running: two customers make ${CALLS_PER_SECOND} SIP calls a second to three carriers.`],
    "",
    `Open ${url}/portal and log in as root, with the password ${password}`,
    "",
    "In a second terminal, see the calls. There, ./trunkline is logged in to the demo.",
    command(`cd ${shellWord(directory)}`),
    command("./trunkline calls --limit 10"),
    command("./trunkline report --by outgoing_nap"),
    "",
    "slip/ means to bar Bermuda, 1441, but has 141. Its tests pass. See which calls it would lose:",
    command("./trunkline plan slip"),
    "",
    "canary/ offers the carrier alpha a codec that it refuses. Try that on half of the calls, and see it reverted:",
    command('./trunkline apply canary --canary 50 --canary-for "2 minutes"'),
    "",
    "gateway/ is what runs. Edit it, and plan or apply it in the same way.",
    `Ctrl-C stops the demo and deletes that directory. It stops by itself after ${duration}.`,
  ];
}

export async function demo(terminal: Terminal, { duration }: DemoFlags): Promise<void> {
  const stopping = new AbortController();
  const stop = () => stopping.abort();
  // They stay until all is removed: npm passes on a Ctrl-C that this process has had already.
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    const running = await terminal.during("Starting the demo", () =>
      startDemo((level, message) => terminal.complain(level === "error" ? [["red", message]] : [])),
    );
    try {
      writeCommand(running);
      if (!stopping.signal.aborted) terminal.say(describe(running, duration));
      await sleep(milliseconds(duration), undefined, { signal: stopping.signal }).catch(() => undefined);
    } finally {
      await running.close();
    }
    terminal.say(["", "The demo has stopped, and its files are deleted."]);
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
