import highlighter from "highlight.js/lib/core";
import bash from "highlight.js/lib/languages/bash";
import javascript from "highlight.js/lib/languages/javascript";
import json from "highlight.js/lib/languages/json";
import python from "highlight.js/lib/languages/python";
import typescript from "highlight.js/lib/languages/typescript";
import { escapeMarkup } from "../../display/markup.js";

for (const [name, grammar] of Object.entries({ bash, javascript, json, python, typescript })) {
  highlighter.registerLanguage(name, grammar);
}

/** Code as HTML: coloured if the language is known, and plain otherwise. */
export function highlight(code: string, language: string): string {
  if (!highlighter.getLanguage(language)) return escapeMarkup(code);
  return highlighter.highlight(code, { language, ignoreIllegals: true }).value;
}
