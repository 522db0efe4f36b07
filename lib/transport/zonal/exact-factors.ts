// The zonal method in transparent space: a matrix of exact exchange areas between the faces.
import type { PartKind } from "../../compute/parts.js";
import { inOrder, placeParts, threadsFor } from "../../compute/pool.js";
import { range } from "../../core/arrays.js";
import type { Job } from "../../core/job.js";
import { checkLimit, LIMITS } from "../../core/limits.js";
import { packedIndex, SymmetricMatrix } from "../../core/symmetric-matrix.js";
import { counted } from "../../core/words.js";
import type { Boundary } from "../../geometry/boundary.js";
import { addWedgeTerms, wedgesOf, type Wedge } from "../../geometry/crossed-strings.js";
import type { Geometry } from "../../geometry/geometry.js";
import { boundaryOf } from "../../mesh/boundary.js";
import type { Mesh } from "../../mesh/mesh.js";
import { exchangeOperator } from "../exchange/operator.js";
import type { Trace, TracedExchange } from "../transport.js";
import { clearGatherer } from "./gather.js";
import type { ZonalOptions } from "./resolution.js";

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
      terms[used++] = packedIndex(a, b);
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

export async function traceExactFactors(mesh: Mesh, options: ZonalOptions, job: Job): Promise<Trace & TracedExchange> {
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

  const areas = new SymmetricMatrix(count);
  const { entries } = areas;
  try {
    await inOrder(
      batches,
      threads > 1 ? 2 * threads : 1,
      (task) => parts[task % threads].ask(wedges.slice(task * batch, (task + 1) * batch)),
      (terms, task) => {
        for (let i = 0; i < terms.length; i += 2) entries[terms[i]] += terms[i + 1];
        return job.checkpoint("Finding view factors", (task + 1) / batches);
      },
    );
  } finally {
    for (const part of parts) part.release();
  }
  // Where two faces cannot see each other, their terms cancel to a rounding error of either sign.
  for (let i = 0; i < entries.length; i++) if (entries[i] < 1e-15 * boundary.size) entries[i] = 0;

  const exchange = { areas, stoppingAreas: mesh.faces.size, onlookers: new Map() };
  return {
    method: {
      name: "zonal",
      description: `exact view factors between ${counted(count, "face")}`,
      settings: { threads },
    },
    exchange,
    bind: (optics) => ({
      ...exchangeOperator(mesh, exchange, optics),
      gatherer: (radiosities) => clearGatherer(mesh, radiosities),
    }),
  };
}
