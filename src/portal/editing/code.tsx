/** A text area with line numbers and, for Ruby, colours, which are drawn on a copy of the text that lies under it. */
import { useRef } from "preact/hooks";

const RUBY =
  /(#.*)|("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|((?<![\w:]):\w+[?!]?|@@?\w+|\b\d+\b)|\b(begin|case|class|def|do|else|elsif|end|ensure|false|if|include|module|next|nil|raise|require|rescue|return|self|super|then|true|unless|when|while|yield)\b/;
const KINDS = ["", "comment", "string", "constant", "keyword"];
const LONGEST_COLOURED = 100_000;

function coloured(text: string) {
  // Splitting by a pattern gives plain text, then each of its groups in turn.
  const parts: (string | undefined)[] = text.split(RUBY);
  return parts.map(
    (part, at) => part && (at % KINDS.length === 0 ? part : <span class={KINDS[at % KINDS.length]}>{part}</span>),
  );
}

export function CodeEditor({
  id,
  value,
  isRuby,
  onChange,
}: {
  id: string;
  value: string;
  isRuby: boolean;
  onChange: (text: string) => void;
}) {
  const isEscaping = useRef(false);
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }) => {
    const { key, currentTarget: area } = event;
    if (key === "s" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      area.form?.requestSubmit();
    } else if (key === "Tab" && isRuby && !event.shiftKey && !isEscaping.current) {
      event.preventDefault();
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- The only way to insert text that the browser can undo.
      document.execCommand("insertText", false, "  ");
    }
    isEscaping.current = key === "Escape";
  };
  const lines = Array.from(value.split("\n"), (_line, at) => at + 1).join("\n");
  return (
    <div class="code">
      <pre class="numbers" aria-hidden="true">
        {lines}
      </pre>
      <div class="sheet">
        <pre aria-hidden="true">
          {isRuby && value.length <= LONGEST_COLOURED ? coloured(value) : value}
          {"\n"}
        </pre>
        <textarea
          id={id}
          aria-label="Content"
          wrap="off"
          spellcheck={false}
          value={value}
          onKeyDown={onKeyDown}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      </div>
    </div>
  );
}
