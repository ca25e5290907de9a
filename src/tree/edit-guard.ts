/** Refuses the parts of an edit that its author has no right to, and changes to what is built in. */
import type { ElementType } from "../../schemas/tree.js";
import { Failure } from "../util/failure.js";
import { isStepOver, type Steps } from "../util/steps.js";
import { quote } from "../util/words.js";
import type { Draft } from "./draft.js";
import type { EditOptions } from "./edit-options.js";
import { childOf, lastOf, pathText, type Element, type Path } from "./element.js";

export class EditGuard {
  /** While above 0, changes are the server's own consequences of the request, and need no right. */
  private implied = 0;

  constructor(
    private readonly draft: Draft,
    private readonly options: Pick<EditOptions, "levelOf" | "isRehearsal">,
  ) {}

  /** Even a write that changes nothing needs a right, or it would confirm a guess. */
  require(type: ElementType, path: Path, act: "change" | "mention" | "secret" = "change"): void {
    if (this.implied > 0) return;
    const held = this.options.levelOf(type.section);
    const mayRead = act === "mention" || (act === "change" && this.options.isRehearsal);
    if (held !== "Read/Write" && !(mayRead && held === "Read")) {
      // The names of the members are part of what the section hides.
      const place = held === "None" ? path.slice(0, -1) : path;
      throw new Failure(403, `Changing ${pathText(place)} needs Read/Write in the section ${type.section}`);
    }
    if (act === "change" && type.builtIn?.includes(lastOf(path)) && this.draft.get(path)) {
      throw new Failure(409, `${type.title} ${quote(lastOf(path))} is built in, and cannot be changed or deleted`);
    }
  }

  *requireWithin(element: Element | undefined, type: ElementType, path: Path): Steps {
    this.require(type, path);
    for (const [key, child] of Object.entries(type.children)) {
      for (const [name, member] of childOf(element, key).members()) {
        yield* this.requireWithin(member, child, [...path, key, name]);
        if (isStepOver()) yield;
      }
    }
  }

  *imply(change: Steps): Steps {
    this.implied++;
    yield* change;
    this.implied--;
  }
}
