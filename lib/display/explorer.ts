// The output of `model.explore()`: a still picture, and all that it takes to bring it to life in a browser.
import { packText, pageScript } from "#scripts";
import { hashOf } from "../core/hash.js";
import { lazy } from "../core/lazy.js";
import { controlMarkup, keyOf, type Slider } from "./controls.js";
import { ownScript } from "./markup.js";

/** A notebook may hold the outputs of several versions. Each has an element of its own, which runs its own code. */
const carried = lazy(() => {
  const script = pageScript("explorer");
  return { tag: `hohlraum-explorer-${hashOf(script)}`, script, engine: packText(pageScript("engine")) };
});

export function explorerMarkup(sliders: readonly Slider[], figure: string, exploration: string): string {
  const { tag, script, engine } = carried();
  const keys: string[] = [];
  for (const slider of sliders) keys.push(keyOf(slider, keys));
  const controls = sliders.map((slider, i) => controlMarkup(slider, keys[i]));
  const still = controls.join("") + (figure && `<div class="output">${figure}</div>`);
  const data = `data-engine="${engine}" data-exploration="${packText(exploration)}"`;
  const element = `<${tag} class="hohlraum-explorer" ${data}><div class="outputs">${still}</div></${tag}>`;
  return element + ownScript(`((TAG) => {${script}})("${tag}")`);
}
