// CodeMirror, set up for one cell.
import { closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascript } from "@codemirror/lang-javascript";
import { markdown } from "@codemirror/lang-markdown";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/** The colours of a report's code. */
const COLOURS = HighlightStyle.define([
  { tag: tags.comment, class: "hljs-comment" },
  { tag: tags.keyword, class: "hljs-keyword" },
  { tag: [tags.string, tags.regexp, tags.monospace], class: "hljs-string" },
  { tag: [tags.number, tags.bool, tags.null], class: "hljs-number" },
  {
    tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.typeName, tags.heading],
    class: "hljs-title",
  },
]);

export interface Editing {
  readonly text: string;
  readonly isCode: boolean;
  readonly onChange: () => void;
  readonly onRun: () => void;
}

export function textEditor({ text, isCode, onChange, onRun }: Editing): EditorView {
  const run = (): boolean => {
    onRun();
    return true;
  };
  const forCode = [javascript({ typescript: true }), closeBrackets(), bracketMatching(), indentOnInput()];
  return new EditorView({
    doc: text,
    extensions: [
      keymap.of([{ key: "Shift-Enter", run }, { key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap]),
      isCode ? forCode : markdown(),
      placeholder(isCode ? "TypeScript. Shift+Enter runs it." : "Markdown, with $mathematics$. Shift+Enter shows it."),
      history(),
      syntaxHighlighting(COLOURS),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": isCode ? "Code" : "Text" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ],
  });
}
