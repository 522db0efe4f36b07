// Live controls, on Observable Inputs.
import { range, select, toggle, type Form } from "@observablehq/inputs";
import type { Control, Setting, Slider } from "../../display/controls.js";

export function liveControl(control: Control, onMove: (setting: Setting) => void): HTMLElement {
  const { label, setting: value } = control;
  const form =
    control.kind === "slider"
      ? sliderForm(control)
      : control.kind === "select"
        ? select(control.choices, { label, value, format: String })
        : toggle({ label, value });
  let reported = value;
  if (control.kind === "slider") {
    showNumber(form, control.setting);
    // What was typed and refused must not stay beside a result that is for another value.
    form.addEventListener("focusout", () => showNumber(form, Number(reported)));
  }
  form.addEventListener("input", () => {
    if (form.value !== reported) onMove((reported = form.value));
  });
  // Jupyter would take the arrows and the digits for its own shortcuts.
  form.addEventListener("keydown", (event) => event.ctrlKey || event.metaKey || event.stopPropagation());
  return form;
}

function sliderForm({ label, range: ends, step, scale }: Slider): Form {
  // Without a step, dragging gives round numbers, while any number may be typed.
  const unit = 10 ** Math.floor(Math.log10((ends[1] - ends[0]) / 100));
  const onLog = { transform: Math.log, invert: (place: number) => Number(Math.exp(place).toPrecision(3)) };
  const rounded = {
    transform: Number,
    invert: (place: number) => Number((unit * Math.round(place / unit)).toPrecision(12)),
  };
  const form = range(ends, { label, step, format: String, ...(scale === "log" ? onLog : !step && rounded) });
  form.querySelectorAll("input")[1].ariaLabel = label;
  return form;
}

/** The form rounds to a stop. A slider may start between two, and its box must show the value that the cell has. */
function showNumber(form: Form, number: number): void {
  form.value = number;
  form.querySelectorAll("input")[0].value = String(number);
}
