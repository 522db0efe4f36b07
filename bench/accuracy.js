// The error on each reference case, with the default trace.
import { build, cases, worstError } from "../test/support/cases.js";

export async function accuracy() {
  const percent = (share) => (100 * share).toFixed(3);
  const rows = [];
  for (const each of cases) {
    const result = await build(each).solve();
    rows.push({
      Case: each.name,
      Reference: each.reference.split(",")[0],
      Cells: result.cells.count,
      "Difference (%)": percent(worstError(result, each.probes, 0)),
      "Reference's standard error (%)": percent(
        Math.max(...each.probes.map(({ value, standardError }) => Math.abs(standardError / value))),
      ),
      Warnings: result.warnings.map(({ code }) => code).join(" "),
    });
  }
  return { rows, note: "The difference is the largest over a case's probes. A temperature counts as T⁴." };
}
