// One line of news below the editor's toolbar, with what the reader can do about it.
import { create } from "../page/dom.js";
import { button } from "./buttons.js";

type Choices = Readonly<Record<string, () => void>>;

export class Banner {
  readonly element = create("div", { className: "banner", role: "alert" });

  say(text: string, choices: Choices = {}): void {
    const buttons = Object.entries({ ...choices, Close: () => undefined }).map(([name, act]) =>
      button(name, () => {
        this.clear();
        act();
      }),
    );
    this.element.classList.remove("is-warning");
    this.element.replaceChildren(create("span", {}, text), ...buttons);
  }

  warn(text: string, choices: Choices = {}): void {
    this.say(text, choices);
    this.element.classList.add("is-warning");
  }

  clear(): void {
    this.element.replaceChildren();
  }
}
