/** Which of rtpengine's named interfaces faces each party. */
import { canonical } from "../../util/addresses.js";
import { listOf, objectOf, textOf } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { MediaError, type Party } from "../engine.js";
import type { NgClient } from "./client.js";

interface Interface {
  readonly name: string;
  readonly address: string;
}

/** rtpengine sends no reply that outgrows a datagram, as its statistics can. Calls then go on with names unchecked. */
const MOST_SILENCES = 2;

const lacks = (known: readonly Interface[], { interfaceName }: Party) =>
  interfaceName !== "" && known.length > 0 && !known.some(({ name }) => name === interfaceName);

function nameFor(party: Party, known: readonly Interface[]): string {
  // rtpengine would take its first interface without a word, and nobody would hear anything.
  if (lacks(known, party)) {
    const names = [...new Set(known.map(({ name }) => name))].join(", ");
    throw new MediaError("no_range", `rtpengine has no interface ${quote(party.interfaceName)}, only ${names}`);
  }
  const nearest = known.find(({ address }) => address === party.listenerAddress) ?? known[0];
  return party.interfaceName || (nearest?.name ?? "default");
}

export class Interfaces {
  private known: Promise<readonly Interface[]> | undefined;
  /** How often in a row it has answered a ping, but given no list. */
  private silences = 0;

  constructor(private readonly client: NgClient) {}

  /** The next call asks again. */
  forget(): void {
    this.known = undefined;
  }

  /** The `direction` of an offer, unless there is nothing to choose from. */
  async direction(from: Party, to: Party): Promise<string[] | undefined> {
    const parties = [from, to];
    let known = await (this.known ??= this.ask());
    if (parties.some((party) => lacks(known, party))) known = await (this.known = this.ask());
    if (known.length < 2 && parties.every(({ interfaceName }) => !interfaceName)) return undefined;
    return parties.map((party) => nameFor(party, known));
  }

  private async ask(): Promise<readonly Interface[]> {
    if (this.silences >= MOST_SILENCES) return [];
    const reply = await this.client.request({ command: "statistics" }).catch(() => this.withoutList());
    if (reply) this.silences = 0;
    return listOf(objectOf(reply?.statistics).interfaces)
      .map(objectOf)
      .map(({ name, address }) => ({ name: textOf(name), address: canonical(textOf(address)) }));
  }

  /** It fails if the engine is down altogether. */
  private async withoutList(): Promise<undefined> {
    this.forget();
    await this.client.request({ command: "ping" });
    this.silences++;
  }
}
