// How a cell's results were made, folded away below its outputs.
import { counted } from "../../core/words.js";
import { escapeMarkup } from "../../display/markup.js";
import type { Provenance } from "../../display/protocol.js";

const MOST_LINES = 1000;

export function renderProvenance(records: readonly Provenance[]): string {
  const counts = new Map<string, number>();
  for (const line of records.map(describe)) counts.set(line, (counts.get(line) ?? 0) + 1);
  const lines = [...counts].map(([line, count]) => (count > 1 ? `${count} times: ${line}` : line));
  const rest = lines.length > MOST_LINES ? [`… and ${lines.length - MOST_LINES} more`] : [];
  const items = [...lines.slice(0, MOST_LINES), ...rest].map((line) => `<li>${escapeMarkup(line)}</li>`);
  return `<details class="provenance"><summary>${summarise(records)}</summary><ul>${items.join("")}</ul></details>`;
}

function summarise(records: readonly Provenance[]): string {
  const distinct = (read: (record: Provenance) => string | string[]): string =>
    escapeMarkup([...new Set(records.flatMap(read))].join(", "));
  const made = `${counted(records.length, "result")} by Hohlraum ${distinct(({ version }) => version)}: ${distinct(({ method }) => method)}`;
  const doubted = records.filter(({ warnings }) => warnings.length > 0).length;
  if (doubted === 0) return made;
  const codes = distinct(({ warnings }) => warnings.map(({ code }) => code));
  return `${made}. <strong>${records.length > 1 ? `${doubted} with` : "With"} warnings: ${codes}</strong>`;
}

function describe({ subject, method, settings, warnings }: Provenance): string {
  const all = { method, ...settings, seed: "seed" in settings ? settings.seed : "none needed" };
  const pairs = Object.entries(all).map(([name, value]) => `${name}: ${value}`);
  return [`${subject}, by ${pairs.join("; ")}.`, ...warnings.map(({ code, message }) => `[${code}] ${message}`)].join(
    " ",
  );
}
