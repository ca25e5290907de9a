import { readWav } from "../../media/wav.js";
import type { PromptPlan } from "../../runtime/plan-media.js";
import type { Plan } from "../../runtime/plan.js";
import { canBeListed } from "../../tree/column-lists.js";
import { FileCache, sharedCopy, type Compilation } from "../compilation.js";

const promptCache = new FileCache<PromptPlan>();

function share(hash: string, content: Buffer): PromptPlan {
  const { length, rate } = readWav(content);
  return { hash, bytes: sharedCopy(content), milliseconds: (1000 * length) / rate };
}

export function compileMedia(compilation: Compilation): Pick<Plan, "media"> {
  const prompts = new Map<string, PromptPlan>();
  for (const file of compilation.files("audio_prompts")) {
    if (prompts.has(file.name)) compilation.error(file.path, "another file database has a prompt of this name");
    if (!canBeListed(file.name))
      compilation.warn([...file.path, "name"], "no tone can name it, for the comma, colon or outer space in its name");
    const prompt = compilation.parse(file, promptCache, (content) => share(file.hash, content));
    if (prompt) prompts.set(file.name, prompt);
  }
  return { media: { prompts } };
}
