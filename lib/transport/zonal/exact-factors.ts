// The zonal method in transparent space: a matrix of exact exchange areas between the faces.
import type { PartKind } from "../../compute/parts.js";
import { inOrder, placeParts, threadsFor } from "../../compute/pool.js";
import { range } from "../../core/arrays.js";
import type { Job } from "../../core/job.js";
import { checkLimit, LIMITS } from "../../core/limits.js";
import { counted } from "../../core/words.js";
import type { Boundary } from "../../geometry/boundary.js";
import { addWedgeTerms, wedgesOf, type Wedge } from "../../geometry/crossed-strings.js";
import type { Geometry } from "../../geometry/geometry.js";
import { boundaryOf } from "../../mesh/boundary.js";
import type { Mesh } from "../../mesh/mesh.js";
import { diffuseArrival, diffuseState, FieldLayout } from "../field.js";
import type { Operator, Optics, Trace } from "../transport.js";
import { clearGatherer } from "./gather.js";
import type { ZonalOptions } from "./resolution.js";

/** The matrix is symmetric, with nothing on its diagonal, so only what lies below that is stored: row by row. */
const packedIndex = (row: number, column: number): number => (row * (row - 1)) / 2 + column;

/** Answers a batch of wedges with their terms: an index into the matrix, then the amount to add there, and so on. */
export const factorPart: PartKind<Boundary, readonly Wedge[], Float64Array> = {
  name: "crossed strings",
  create(boundary) {
    let terms = new Float64Array(1024);
    let used = 0;
    const add = (a: number, b: number, term: number): void => {
      if (used === terms.length) {
        const full = terms;
        (terms = new Float64Array(2 * used)).set(full);
      }
      terms[used++] = packedIndex(Math.max(a, b), Math.min(a, b));
      terms[used++] = term;
    };
    return (wedges) => {
      used = 0;
      for (const wedge of wedges) addWedgeTerms(boundary, wedge, add);
      return terms.slice(0, used);
    };
  },
};

/** Pairs of faces that take about 10 ms, and that are worth starting a thread for. */
const PAIRS_PER_BATCH = 50_000;
const PAIRS_PER_THREAD = 500_000;

function checkFaceCount(count: number): void {
  checkLimit(count, LIMITS.transparentFaces, "face", "Use a coarser mesh, or draw curves with fewer segments.");
}

/** Each side of an edge is at least one face, so some drawings can be refused before they are meshed. */
export function checkClearGeometry(geometry: Geometry): void {
  if (geometry.dimension === 2) checkFaceCount(geometry.halfEdges.filter(({ surface }) => surface).length);
}

export async function traceExactFactors(mesh: Mesh, options: ZonalOptions, job: Job): Promise<Trace> {
  const { count } = mesh.faces;
  checkFaceCount(count);
  const boundary = boundaryOf(mesh);
  const wedges = wedgesOf(boundary);
  const batch = Math.ceil(PAIRS_PER_BATCH / count);
  const batches = Math.ceil(count / batch);
  const threads = threadsFor(options.threads, Math.floor(count ** 2 / PAIRS_PER_THREAD));
  const parts = placeParts(
    factorPart,
    range(threads).map(() => boundary),
    threads,
  );

  const areas = new Float64Array(packedIndex(count, 0));
  try {
    await inOrder(
      batches,
      threads > 1 ? 2 * threads : 1,
      (task) => parts[task % threads].ask(wedges.slice(task * batch, (task + 1) * batch)),
      (terms, task) => {
        for (let i = 0; i < terms.length; i += 2) areas[terms[i]] += terms[i + 1];
        return job.checkpoint("Finding view factors", (task + 1) / batches);
      },
    );
  } finally {
    for (const part of parts) part.release();
  }
  // Where two faces cannot see each other, their terms cancel to a rounding error of either sign.
  for (let i = 0; i < areas.length; i++) if (areas[i] < 1e-15 * boundary.size) areas[i] = 0;

  return {
    method: "zonal",
    description: `exact view factors between ${counted(count, "face")}`,
    settings: { threads },
    bind: (optics) => matrixOperator(mesh, areas, optics),
  };
}

function matrixOperator(mesh: Mesh, areas: Float64Array, optics: Optics): Operator {
  const layout = new FieldLayout(mesh, 0);
  return {
    ...diffuseState(layout),
    apply(radiosities) {
      const irradiation = netGains(areas, radiosities).map(
        (gain, face) => radiosities[face] + gain / mesh.faces.size[face],
      );
      return Promise.resolve({ ...diffuseArrival(layout, optics, irradiation), warnings: () => [] });
    },
    gatherer: (radiosities) => clearGatherer(mesh, radiosities),
  };
}

/** Σ X_ij (J_j − J_i) for each face i. What one face gains the other loses, so energy is conserved. */
function netGains(areas: Float64Array, radiosities: Float64Array): Float64Array {
  const gains = new Float64Array(radiosities.length);
  for (let row = 1, entry = 0; row < gains.length; row++) {
    const own = radiosities[row];
    let total = 0;
    for (let column = 0; column < row; column++, entry++) {
      const gain = areas[entry] * (radiosities[column] - own);
      total += gain;
      gains[column] -= gain;
    }
    gains[row] += total;
  }
  return gains;
}
