/** What the editor adds to a report's style sheet. */
export const EDITOR_STYLE = `
body { padding-top: 0; }
header { position: sticky; top: 0; z-index: 5; margin: 0 -1.1rem 1rem; background: var(--paper); border-bottom: 1px solid var(--rule); font: 0.85rem/1.4 var(--sans); }
header > div { display: flex; align-items: center; gap: 0.4rem; padding: 0.5rem 1.1rem; }
header strong { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
header .status { flex: 1 0 auto; color: var(--faint); }
header > .banner { flex-wrap: wrap; background: var(--panel); }
header > .banner:empty { display: none; }
.banner span { flex: 1 1 14rem; }
.banner.is-warning span { color: var(--fault); }
button { flex: none; padding: 0.3em 0.7em; border: 1px solid var(--rule); border-radius: 5px; background: var(--paper); color: inherit; font: inherit; cursor: pointer; }
button:hover { border-color: var(--faint); }
body[data-state=idle] .stop { opacity: 0.4; pointer-events: none; }

.cell { margin: 0.3rem 0; scroll-margin-top: 4rem; }
.tools { display: flex; align-items: center; justify-content: flex-end; gap: 0.15rem; color: var(--faint); font: 0.75rem/1.3 var(--sans); }
.tools button { border-color: transparent; }
.tools button:hover { border-color: var(--rule); color: var(--ink); }
.tools .number { flex: 1; }
.is-code.is-edited .number::after { content: " · edited, not run"; color: var(--accent); }
.is-code:not(.is-edited):has([data-state=running]) .number::after { content: " · running"; }
.tools.at-end { justify-content: center; margin-top: 1.5rem; }
@media (hover: hover) { .cell:not(:hover, :focus-within) .tools button { opacity: 0; } }
@media (hover: none) { .tools button { padding: 0.6em 0.45em; } }

.cell > .cm-editor { border: 1px solid var(--rule); border-radius: 6px; background: var(--panel); }
.cell > .cm-editor.cm-focused { outline: 1px solid var(--accent); }
.cell .cm-editor .cm-scroller { font: 0.84rem/1.55 var(--mono); }
.cell .cm-editor .cm-content { padding: 0.7rem 0.5rem; caret-color: var(--ink); }
.cell:not(.is-open) > .cm-editor { display: none !important; }
.is-open > .rendered { display: none; }
.is-edited > .outputs > :not(.control) { opacity: 0.5; }
.rendered > .prose > :first-child { margin-top: 0; }
.rendered > .prose > :last-child { margin-bottom: 0; }
@media (max-width: 36rem) { .cell .cm-editor .cm-scroller { font-size: 0.76rem; } .cell .cm-editor .cm-content { padding: 0.5rem 0.2rem; } }
@media print { header, .tools { display: none; } }
`;
