// The error on each reference case, by each method that is meant to hold it.
import { build, cases, worstError } from "../test/support/cases.js";

function unlessUnsupported(error) {
  if (error.code !== "unsupported") throw error;
}

export async function accuracy() {
  const percent = (share) => (100 * share).toFixed(3);
  const rows = [];
  for (const each of cases) {
    const result = await build(each).trace({ method: "ordinates" }).solve();
    const tracked = await build(each).trace({ method: "zonal" }).solve().catch(unlessUnsupported);
    const stored = await build(each).trace({ method: "stored-rays" }).solve().catch(unlessUnsupported);
    const sampled = await build(each).trace({ method: "monte-carlo" }).solve();
    const difference = (own) =>
      [percent(worstError(own, each.probes, 0)), ...own.warnings.map(({ code }) => `(${code})`)].join(" ");
    rows.push({
      Case: each.name,
      Reference: each.reference.split(",")[0],
      Cells: result.cells.count,
      "Zonal (%)": tracked ? difference(tracked) : "",
      "Ordinates (%)": difference(result),
      "Stored rays (%)": stored ? difference(stored) : "",
      "Monte Carlo (%)": difference(sampled),
      "Reference's standard error (%)": percent(
        Math.max(...each.probes.map(({ value, standardError }) => Math.abs(standardError / value))),
      ),
    });
  }
  return {
    rows,
    note: "Each is the largest difference over a case's probes, with any warning. A temperature counts as T⁴.",
  };
}
