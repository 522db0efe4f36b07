import { checkLimit, LIMITS } from "../core/limits.js";

export function checkCellCount(count: number): void {
  checkLimit(
    count,
    LIMITS.cells,
    "cell",
    "Give .mesh() fewer cells or a larger size, with grading to keep walls fine.",
  );
}
