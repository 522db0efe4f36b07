// An input as plain data, and how it shows where it cannot be moved.
import { clamp } from "../core/arrays.js";
import { formatNumber } from "../core/words.js";
import { escapeMarkup } from "./markup.js";
import type { MimeBundle } from "./protocol.js";

export interface Slider {
  readonly kind: "slider";
  readonly label: string;
  readonly setting: number;
  readonly range: readonly [number, number];
  readonly step?: number;
  readonly scale: "linear" | "log";
}

export type Control =
  | Slider
  | { readonly kind: "select"; readonly label: string; readonly setting: string; readonly choices: readonly string[] }
  | { readonly kind: "toggle"; readonly label: string; readonly setting: boolean };

/** Where a control stands: a slider's number, the name of a choice, or whether a toggle is on. */
export type Setting = Control["setting"];

/** The control at a setting, or as near to it as it goes: its range or its choices may have changed since. */
export function withSetting(control: Control, setting: Setting | undefined): Control {
  if (control.kind === "slider") {
    return typeof setting === "number" ? { ...control, setting: clamp(setting, ...control.range) } : control;
  }
  if (control.kind === "toggle") return typeof setting === "boolean" ? { ...control, setting } : control;
  return typeof setting === "string" && control.choices.includes(setting) ? { ...control, setting } : control;
}

export function stillControl(control: Control): Required<Pick<MimeBundle, "text/plain" | "text/html">> {
  const [value, others] = wordsFor(control);
  const label = control.label && `${control.label}: `;
  const aside = others && ` (${others})`;
  const faint = `<span style="opacity: 0.7">${escapeMarkup(aside)}</span>`;
  return {
    "text/plain": label + value + aside,
    "text/html": `<div>${escapeMarkup(label)}<strong>${escapeMarkup(value)}</strong>${faint}</div>`,
  };
}

/** A still control that a page's script can replace by a live one. */
export function controlMarkup(control: Control, key: string): string {
  const data = escapeMarkup(JSON.stringify({ key, control }));
  return `<div class="control" data-control="${data}">${stillControl(control)["text/html"]}</div>`;
}

/** Tells a cell's controls apart, and stays the same from run to run. `taken` holds the keys of those before it. */
export function keyOf({ kind, label, setting }: Control, taken: readonly string[]): string {
  for (let twin = 0; ; twin++) {
    const key = JSON.stringify([kind, label, setting, twin]);
    if (!taken.includes(key)) return key;
  }
}

/** Its value, and what else it could be. */
function wordsFor(control: Control): [string, string] {
  if (control.kind === "toggle") return [control.setting ? "on" : "off", ""];
  if (control.kind === "select") return [control.setting, `one of ${control.choices.length}`];
  const [value, ...ends] = [control.setting, ...control.range].map((number) => formatNumber(number, 15));
  return [value, ends.join(" to ")];
}
