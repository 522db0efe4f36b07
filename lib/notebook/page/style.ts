import inputs from "@observablehq/inputs/dist/index.css";

/** For live outputs. It may share a page with Jupyter, so it touches nothing else. */
export const LIVE_STYLE = `${inputs}
.outputs[aria-busy] { position: relative; }
.outputs > .control { padding: 0.45rem 1rem 0; accent-color: var(--accent, #b0430f); --sans-serif: var(--sans, system-ui, sans-serif); }
.outputs > .control form { --label-width: 12em; --input-width: 24em; font-size: 14px; margin: 0; }
.outputs > .control label { font-weight: normal; margin-bottom: 0; }
.outputs > .control input[type=number] { flex: 0 0 6.5em; }
.outputs > .control input[type=range] { min-height: 1.8em; }
.outputs > .control input[type=number]:invalid:focus { outline: 2px solid var(--fault, #b3261e); }
:is(.outputs[aria-busy=true], [data-state=behind] .outputs) > :not(.control, .progress) { opacity: 0.35; transition: opacity 0.2s 0.4s; }
.outputs > .progress { position: absolute; top: -0.8em; right: 0.5rem; width: auto; height: auto; margin: 0; padding: 0 0.5em; border-radius: 4px; background: var(--panel, Canvas); font: 12px/1.6 var(--sans, system-ui, sans-serif); }
.outputs > .download { display: block; margin: 0.5rem 1rem 0; font: 0.85rem var(--sans, system-ui, sans-serif); overflow-wrap: anywhere; }
@media (max-width: 36rem) {
  .outputs > .control { padding-inline: 0; }
  .outputs > .control form { font-size: 16px; }
}
`;

/** The sliders stand beside the figure where there is room, and above it where there is not. */
export const EXPLORER_STYLE = `
.hohlraum-explorer { display: block; container-type: inline-size; }
.hohlraum-explorer .provenance { opacity: 0.7; font-size: 0.85em; }
.hohlraum-explorer summary { display: list-item; cursor: pointer; }
.hohlraum-explorer .output { display: block; }
.hohlraum-explorer .error { color: #b3261e; white-space: pre-wrap; }
.hohlraum-explorer .outputs > .control { padding-inline: 0; }
.hohlraum-explorer .outputs > .control form { display: block; width: auto; max-width: 26em; }
.hohlraum-explorer .outputs > .control label { display: block; width: auto; }
@container (min-width: 720px) {
  .hohlraum-explorer .outputs { display: flow-root; }
  .hohlraum-explorer .outputs > .control { float: left; clear: left; width: 230px; }
  .hohlraum-explorer .outputs > :not(.control) { margin-left: 250px; }
}
`;
