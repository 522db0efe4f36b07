import { expect, test } from "vitest";
import { norm } from "../../lib/core/arrays.js";
import { conjugateGradients } from "../../lib/core/conjugate-gradients.js";
import { finish } from "../../lib/core/job.js";
import { multigrid } from "../../lib/core/multigrid.js";
import { addProduct, diagonalOf, SparseRows } from "../../lib/core/sparse.js";

/** Poisson's equation on a square, which conducts `ratio` times better along x. */
function poisson(across, ratio) {
  const rows = new SparseRows(across ** 2, across ** 2);
  for (let node = 0; node < across ** 2; node++) {
    const [i, j] = [node % across, Math.floor(node / across)];
    rows.add(node, 2 * ratio + 2);
    for (const way of [-1, 1]) {
      if (i + way >= 0 && i + way < across) rows.add(node + way, -ratio);
      if (j + way >= 0 && j + way < across) rows.add(node + way * across, -1);
    }
    rows.endRow();
  }
  return rows.finish();
}

test.each([
  [30, 1],
  [240, 1],
  [240, 1000],
])("on %i² unknowns with a ratio of %i, twenty cycles gain eight digits", (across, ratio) => {
  const matrix = poisson(across, ratio);
  const multiply = (vector) => {
    const image = new Float64Array(vector.length);
    addProduct(image, 1, matrix, vector);
    return image;
  };
  const exact = new Float64Array(across ** 2).map((_, node) => 1 + Math.sin(node * node));
  const system = { multiply, diagonal: diagonalOf(matrix), precondition: finish(multigrid(matrix)) };
  const { solution } = finish(conjugateGradients(system, multiply(exact), { tolerance: 1e-12, maxIterations: 20 }));
  expect(norm(solution.map((value, node) => value - exact[node])) / norm(exact)).toBeLessThan(1e-8);
});
