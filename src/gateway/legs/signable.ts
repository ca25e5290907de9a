import type { Behaviour, Leg } from "../model.js";
import { OutgoingSipLeg } from "./outgoing.js";

/** A behaviour that has the last word on the text of each INVITE that begins a leg. */
export interface InviteCompleter extends Behaviour {
  completeInvite(leg: Leg, text: string): string;
}

const isCompleter = (behaviour: Behaviour): behaviour is InviteCompleter => "completeInvite" in behaviour;

/** An outgoing leg whose INVITE may get an Identity. That comes after header rules, which can change its numbers. */
export class SignableLeg extends OutgoingSipLeg {
  override rewrite(composed: string): string {
    let text = super.rewrite(composed);
    if (this.state !== "setup" || !text.startsWith("INVITE ")) return text;
    for (const behaviour of this.call.core.behaviours)
      if (isCompleter(behaviour)) text = behaviour.completeInvite(this, text);
    return text;
  }
}
