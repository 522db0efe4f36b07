/** The report's style sheet. It uses the reader's own fonts, and follows their choice of light or dark. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fffefb; --ink: #22211f; --faint: #69655e; --rule: #e2ded5; --panel: #f6f4ee; --accent: #b0430f;
  --keyword: #a3306e; --string: #2b6e3c; --number: #a8480c; --name: #245aa5; --fault: #b3261e;
  --serif: Charter, "Bitstream Charter", "Sitka Text", Cambria, Georgia, "Noto Serif", "Liberation Serif", serif;
  --sans: system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif;
  --mono: ui-monospace, "SF Mono", "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --paper: #18191b; --ink: #e5e2dc; --faint: #a09c94; --rule: #37383c; --panel: #222327; --accent: #f5a060;
    --keyword: #ee9ac6; --string: #98d1a0; --number: #f5b27e; --name: #8fbdf5; --fault: #ff968c;
  }
}
html { background: var(--paper); color: var(--ink); -webkit-text-size-adjust: 100%; text-size-adjust: 100%; }
body { max-width: 48rem; margin: 0 auto; padding: clamp(1.5rem, 6vw, 4rem) 1.1rem; font: 1.15rem/1.6 var(--serif); }
footer { margin-top: 4rem; padding-top: 1rem; border-top: 1px solid var(--rule); color: var(--faint); font: 0.8rem var(--sans); }
a { color: var(--accent); text-underline-offset: 0.15em; }
img { max-width: 100%; }

.prose { overflow-wrap: break-word; }
.prose :is(h1, h2, h3, h4, h5, h6) { margin: 2em 0 0.5em; font-family: var(--sans); font-weight: 650; line-height: 1.2; text-wrap: balance; }
.prose h1 { font-size: clamp(1.7rem, 6vw, 2.4rem); letter-spacing: -0.02em; }
.prose h2 { font-size: 1.4rem; letter-spacing: -0.01em; }
.prose :is(h3, h4, h5, h6) { font-size: 1.1rem; }
main > :first-child > :first-child { margin-top: 0; }
.prose blockquote { margin: 1.2em 0; padding-left: 1.1em; border-left: 3px solid var(--accent); color: var(--faint); }
.prose hr { margin: 2em 0; border: 0; border-top: 1px solid var(--rule); }
.prose :not(pre) > code { padding: 0.1em 0.3em; border-radius: 4px; background: var(--panel); font: 0.8em var(--mono); }
.katex { font-size: 1.08em; }
.katex-display { padding: 0.3em 0; overflow: auto hidden; }

pre { margin: 0; overflow-x: auto; font: 0.84rem/1.55 var(--mono); tab-size: 2; }
pre code { font: inherit; }
.source, .raw, .prose pre { padding: 0.8rem 1rem; border: 1px solid var(--rule); border-radius: 6px; background: var(--panel); }
.source { white-space: pre-wrap; overflow-wrap: anywhere; }
.cell, .raw, .prose pre { margin: 1.4rem 0; }
.output { margin-top: 0.8rem; padding: 0 1rem; overflow-x: auto; }
div.output:not(.prose) { font: 0.9rem/1.45 var(--sans); }
.output svg:not(svg svg, .katex svg) { max-width: 100%; height: auto; }
.output figure { margin: 0; }
.output > img { background: white; }
.stderr, .error { border-left: 3px solid; white-space: pre-wrap; }
.stderr { color: var(--number); }
.error { color: var(--fault); }

.provenance { margin-top: 0.5rem; padding: 0 1rem; color: var(--faint); font: 0.75rem/1.5 var(--sans); overflow-wrap: anywhere; }
.provenance summary { cursor: pointer; }
.provenance strong { color: var(--number); }
.provenance ul { margin: 0.3rem 0; padding-left: 1.2rem; }

table { border-collapse: collapse; font: 0.9rem/1.4 var(--sans); font-variant-numeric: tabular-nums; }
.prose table { display: block; margin: 1.2rem 0; overflow-x: auto; }
th, td { padding: 0.35rem 0.8rem; border-bottom: 1px solid var(--rule); }
th { font-weight: 600; text-align: left; }
thead th { border-bottom-color: var(--faint); }

.hljs-comment { color: var(--faint); font-style: italic; }
.hljs-keyword, .hljs-meta { color: var(--keyword); }
.hljs-string, .hljs-regexp { color: var(--string); }
.hljs-number, .hljs-literal { color: var(--number); }
.hljs-title, .hljs-built_in, .hljs-type { color: var(--name); }
.hljs-subst { color: var(--ink); }

@media (max-width: 36rem) {
  body { font-size: 1.05rem; }
  pre { font-size: 0.76rem; }
  .source, .raw, .prose pre { padding: 0.6rem 0.7rem; }
  .output:not(.stderr, .error), .provenance { padding: 0; }
}
@media print {
  :root { --paper: white; }
  body { max-width: none; padding: 0; font-size: 11pt; }
  pre { white-space: pre-wrap; }
  div.output, .katex-display { break-inside: avoid; }
  .prose :is(h1, h2, h3) { break-after: avoid; }
}
`;
