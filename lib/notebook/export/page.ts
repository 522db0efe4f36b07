// A notebook as one file that works from a disk. It shows its first outputs even where no script may run.
import { packText, pageScript } from "#scripts";
import { controlMarkup } from "../../display/controls.js";
import { checkMayFail } from "../execute.js";
import type { Notebook } from "../format.js";
import type { Cargo } from "../page/viewer.js";
import { engineScript, prepareCell } from "../prepare.js";
import type { LiveOutput } from "../reactive/messages.js";
import type { Page } from "../report/document.js";
import { checkProse, renderBody } from "../report/page.js";
import { Prose } from "../report/prose.js";
import { isToRun, sourceOf } from "../source.js";
import { CarriedFiles } from "./carried-files.js";
import { rehearse } from "./rehearsal.js";

export interface ExportedPage extends Page {
  /** The paths of the files that it carries. */
  readonly carried: readonly string[];
}

export async function exportedPage(
  notebook: Notebook,
  path: string,
  include: readonly string[],
): Promise<ExportedPage> {
  checkProse(notebook, path);
  const files = new CarriedFiles(path);
  for (const each of include) files.add(each);
  const cells = notebook.cells.flatMap((cell, i) =>
    isToRun(cell) ? prepareCell(String(i + 1), i + 1, sourceOf(cell)) : [],
  );

  const { ends, answers } = await rehearse({ path, cells });
  for (const { id, number } of cells) {
    const error = ends.get(id)?.error;
    if (error) checkMayFail(notebook.cells[number - 1], number, path, error);
  }
  files.addAnswers(answers);
  files.addNamedIn(cells);

  const prose = new Prose(path);
  const body = renderBody(notebook, path, prose, (_, number) => {
    const outputs = ends.get(String(number))?.outputs ?? [];
    return `<div class="outputs" data-cell="${number}">${outputs.map(stillOf).join("")}</div>`;
  });
  const hasProse =
    body.includes('class="output prose"') || cells.some(({ source }) => /text\/(markdown|latex)/.test(source));
  const cargo: Cargo = { cells, carried: files.answers };
  const data = { engine: packText(engineScript(hasProse)), cargo: packText(JSON.stringify(cargo)) };
  const script = { code: pageScript("viewer"), data };
  return {
    title: prose.titleOf(notebook),
    body: NO_SCRIPT + body,
    script,
    hasMathematics: hasProse,
    carried: files.paths,
  };
}

const NO_SCRIPT = `<noscript><p class="stderr output">To move the inputs, open this page in a browser with JavaScript.</p></noscript>\n`;

function stillOf(output: LiveOutput): string {
  if ("control" in output) return controlMarkup(output.control, output.key);
  return "html" in output ? output.html : "";
}
