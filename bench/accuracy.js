// The error on each reference case, by the method that is chosen for it and by Monte Carlo.
import { build, cases, worstError } from "../test/support/cases.js";

export async function accuracy() {
  const percent = (share) => (100 * share).toFixed(3);
  const rows = [];
  for (const each of cases) {
    const result = await build(each).solve();
    const sampled = await build(each).trace({ method: "monte-carlo" }).solve();
    const difference = (own) =>
      [percent(worstError(own, each.probes, 0)), ...own.warnings.map(({ code }) => `(${code})`)].join(" ");
    rows.push({
      Case: each.name,
      Reference: each.reference.split(",")[0],
      Cells: result.cells.count,
      "Zonal (%)": result.method.name === "zonal" ? difference(result) : "",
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
