import { create } from "../page/dom.js";

/** `name` is what a screen reader and a tooltip call it. */
export function button(text: string, act: () => void, name = text): HTMLButtonElement {
  return create("button", { type: "button", title: name, ariaLabel: name, onclick: () => act() }, text);
}
