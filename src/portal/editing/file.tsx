/** The content of a file: edited in place if it is text of a modest size, and otherwise only replaced. */
import { STANDARD_SCRIPTS } from "../../../schemas/gateway.js";
import type { Attribute } from "../../../schemas/kit.js";
import { get, send, url } from "../api.js";
import { number } from "../format.js";
import { useTask } from "../hooks.js";
import { Empty, Problem } from "../ui/layout.js";
import { CodeEditor } from "./code.js";

const LONGEST_EDITED = 300_000;

/** By the first byte of a byte order mark. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff) return "utf-16le";
  return bytes[0] === 0xfe ? "utf-16be" : "utf-8";
}

async function textIn(file: File): Promise<string> {
  // The server reads workbooks, and the code page that spreadsheets save CSV in.
  if (/\.(csv|xls[xm]?|ods)$/i.test(file.name))
    return (await send<{ content: string }>("POST", url(["read_table"]), { body: file })).content;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is not UTF-8 text. Save it as UTF-8`);
  }
}

function base64In(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(typeof reader.result === "string" ? reader.result.replace(/^[^,]*,?/, "") : "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read`));
    reader.readAsDataURL(file);
  });
}

export function download(name: string, content: string, attribute: Attribute): void {
  const bytes =
    attribute["x-blob"] === "base64" ? Uint8Array.from(atob(content), (character) => character.charCodeAt(0)) : content;
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

export function FileControl({
  id,
  attribute,
  value,
  onChange,
}: {
  id: string;
  attribute: Attribute;
  value: string;
  onChange: (content: string) => void;
}) {
  const task = useTask();
  const isText = attribute["x-blob"] === "text";
  const isRuby = attribute.description?.includes("Ruby") ?? false;
  const size = isText
    ? `${number(value.length)} characters`
    : `${number(Math.floor((value.replace(/=+$/, "").length * 3) / 4))} bytes`;
  return (
    <div class="file">
      <div class="row">
        <span class="help grow">
          {attribute.description} {isRuby && "Tab indents, and Escape then Tab leaves the editor. Ctrl+S saves."}
        </span>
        {isRuby && value === "" && (
          <select
            aria-label="Start from a standard script"
            onChange={({ currentTarget: { value: script } }) =>
              task.run(async () => onChange((await get<{ content: string }>(["standard_scripts", script])).content))
            }
          >
            <option disabled selected>
              Start from a standard script
            </option>
            {STANDARD_SCRIPTS.map((script) => (
              <option key={script}>{script}</option>
            ))}
          </select>
        )}
        <input
          type="file"
          aria-label="Take the content from a file"
          onChange={({ currentTarget: { files } }) => {
            const file = files?.[0];
            if (file) task.run(async () => onChange(await (isText ? textIn(file) : base64In(file))));
          }}
        />
      </div>
      <Problem failure={task.failure} />
      {isText && value.length <= LONGEST_EDITED ? (
        <CodeEditor id={id} value={value} isRuby={isRuby} onChange={onChange} />
      ) : (
        <Empty>{value === "" ? "Choose a file." : `${size}. To change it, choose another file.`}</Empty>
      )}
    </div>
  );
}
