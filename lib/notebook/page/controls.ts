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
  form.addEventListener("input", () => {
    if (form.value !== reported) onMove((reported = form.value));
  });
  // Jupyter would take the arrows and the digits for its own shortcuts.
  form.addEventListener("keydown", (event) => event.ctrlKey || event.metaKey || event.stopPropagation());
  return form;
}

function sliderForm({ label, setting, range: ends, step, scale }: Slider): Form {
  // Without a step, dragging gives round numbers, while any number may be typed.
  const unit = 10 ** Math.floor(Math.log10((ends[1] - ends[0]) / 100));
  const onLog = { transform: Math.log, invert: (place: number) => Number(Math.exp(place).toPrecision(3)) };
  const rounded = {
    transform: Number,
    invert: (place: number) => Number((unit * Math.round(place / unit)).toPrecision(12)),
  };
  const form = range(ends, {
    label,
    step,
    value: setting,
    format: String,
    ...(scale === "log" ? onLog : !step && rounded),
  });
  const [box, track] = form.querySelectorAll("input");
  // It may start between two stops, and must show the value that the cell has.
  box.value = String(setting);
  track.ariaLabel = label;
  // What was typed and refused must not stay beside a result that is for another value.
  box.addEventListener(
    "blur",
    () => box.validity.valid || box.value === String(setting) || (box.value = String(form.value)),
  );
  return form;
}
