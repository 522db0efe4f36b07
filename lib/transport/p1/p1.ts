// The P-1 method: the diffusion equation of ../diffusion/equation.ts, for a continuous φ.
//
// Its state is the field of emission, and then φ at the nodes. Applying the operator takes one step of Jacobi's method
// for φ, and the preconditioner is one cycle of multigrid, so the common solver's is the only iteration.
import { addScaled, product, sumOf } from "../../core/arrays.js";
import { finish, portion, type Steps } from "../../core/job.js";
import { lazy } from "../../core/lazy.js";
import { multigrid } from "../../core/multigrid.js";
import { addProduct, diagonalOf, type SparseMatrix } from "../../core/sparse.js";
import { counted } from "../../core/words.js";
import type { Mesh } from "../../mesh/mesh.js";
import { measureSides } from "../../mesh/sides.js";
import { nodalMatrix } from "../diffusion/continuous.js";
import { DiffusionEquation } from "../diffusion/equation.js";
import { onElements, onNodes, placeNodes, type Nodes } from "../diffusion/nodes.js";
import { keptPreconditioner, type Correction } from "../diffusion/preconditioner.js";
import { FieldLayout } from "../field.js";
import { interpolator } from "../interpolation.js";
import { RECORD } from "../linear-cells.js";
import type { Optics } from "../optics.js";
import type { Arrival, Operator, Trace } from "../transport.js";
import { doubtsOfP1 } from "./doubts.js";

export function* traceP1(mesh: Mesh): Steps<Trace> {
  yield* portion(measureSides(mesh), 0, 0.6);
  const nodes = yield* portion(placeNodes(mesh), 0.6, 1);
  const description = `diffusion between ${counted(nodes.count, "node")}`;
  return {
    method: { name: "p1", description, settings: { nodes: nodes.count } },
    bind: (optics) => operatorOf(nodes, optics),
  };
}

/** A problem of diffusion in which all reflection and scattering is part of the equation. */
interface Bound {
  readonly nodes: Nodes;
  readonly layout: FieldLayout;
  readonly optics: Optics;
  /** For each face and then each cell, the share that is reflected or scattered. */
  readonly redirectedShares: Float64Array;
  readonly equation: DiffusionEquation;
}

interface Relaxed extends Arrival {
  readonly atNodes: Float64Array;
}

function operatorOf(nodes: Nodes, optics: Optics): Operator {
  const { mesh } = nodes;
  const layout = new FieldLayout(mesh, 1 + mesh.dimension);
  const redirectedShares = new Float64Array(layout.startOf(1));
  redirectedShares.set(sumOf(optics.reflectivity, 1, optics.specularReflectivity));
  redirectedShares.set(optics.albedo, layout.faces);
  const equation = new DiffusionEquation(mesh, layout, optics, redirectedShares);
  const bound = { nodes, layout, optics, redirectedShares, equation };
  let matrix: SparseMatrix | undefined;
  const assembled = (): SparseMatrix => (matrix ??= finish(nodalMatrix(equation, nodes)));
  const diagonal = lazy(() => diagonalOf(assembled()));
  const stateSize = layout.size + nodes.count;

  return {
    layout,
    stateSize,
    addEmission: (emission, state) => addScaled(state, 1, emission),
    uniformState(level) {
      const state = new Float64Array(stateSize).fill(level, layout.size);
      redirectedShares.forEach((share, element) => (state[element] = (1 - share) * level));
      return state;
    },
    redirected(arrival) {
      const state = new Float64Array(stateSize);
      state.set((arrival as Relaxed).atNodes, layout.size);
      return state;
    },
    async apply(state, job) {
      matrix ??= await job.run("Assembling", nodalMatrix(equation, nodes));
      return relax(bound, matrix, diagonal(), state);
    },
    preconditioner: keptPreconditioner((returned) => correctionFor(bound, assembled(), returned)),
    gatherer: (state, _, irradiation) => interpolator(mesh, optics, layout, irradiation, () => state[layout.faces - 1]),
    shortCircuitAt: () => 0,
    flux(state) {
      const { cells } = onElements(nodes, state.subarray(layout.size));
      return new Float64Array(3 * layout.cells).map((_, i) => {
        const cell = Math.floor(i / 3);
        return -equation.conductivity[cell] * cells[RECORD * cell + 1 + (i % 3)];
      });
    },
  };
}

function relax(bound: Bound, matrix: SparseMatrix, diagonal: Float64Array, state: Float64Array): Relaxed {
  const { nodes, layout, optics, redirectedShares, equation } = bound;
  const values = state.subarray(layout.size);
  const shortfall = onNodes(nodes, equation.loadOf(state));
  addProduct(shortfall, -1, matrix, values);
  const irradiation = equation.irradiation(onElements(nodes, values), state);
  return {
    irradiation,
    atNodes: values.map((value, node) => value + shortfall[node] / diagonal[node]),
    warnings(kinds) {
      const leaving = sumOf(layout.scaled(irradiation, redirectedShares), 1, state.subarray(0, layout.size));
      return doubtsOfP1(nodes.mesh, { layout, optics, leaving, ...kinds });
    },
  };
}

/** What is absorbed and emitted again is as good as scattered, so the step solves an equation that returns it too. */
function* correctionFor(bound: Bound, matrix: SparseMatrix, returned: Float64Array): Steps<Correction> {
  const { nodes, layout, optics, redirectedShares } = bound;
  const emittedAgain = sumOf(returned, -1, redirectedShares);
  const equation = new DiffusionEquation(nodes.mesh, layout, optics, returned);
  const isSame = emittedAgain.every((share) => Math.abs(share) < 1e-12);
  const cycle = yield* multigrid(isSame ? matrix : yield* nodalMatrix(equation, nodes));
  const diagonal = diagonalOf(matrix);
  return function* (residual) {
    const load = product(diagonal, residual.subarray(layout.size));
    addScaled(load, 1, onNodes(nodes, equation.loadOf(residual)));
    const values = cycle(load);
    yield 1;
    const step = residual.slice();
    addScaled(step, 1, layout.scaled(equation.irradiation(onElements(nodes, values), residual), emittedAgain));
    step.set(values, layout.size);
    return step;
  };
}
