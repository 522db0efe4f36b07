// The fan of rays that each cell and face casts: Gauss points in the cosine of the polar angle on each hemisphere, at
// even steps of azimuth. Rays that differ only along an axis that the mesh lacks cross the same cells, so one is stored.
import { range, sum } from "../../core/arrays.js";
import { gaussLegendre } from "../../core/gauss.js";

/** One use of every stored ray, at some angle out of the mesh. */
export interface Pass {
  /** A path's length over that of its stored image. */
  readonly stretch: number;
  /** Its share of what arrives at a cell, and at a face. */
  readonly cellShare: number;
  readonly faceShare: number;
}

/** Plain data. */
export interface Fan {
  /** x, y and z of each stored heading, as a unit vector within the mesh's own axes. */
  readonly headings: Float64Array;
  readonly weights: Float64Array;
  readonly passes: readonly Pass[];
}

/** `polar` is even. Its axis is x in a slab, and z otherwise. */
export function fanOf(dimension: number, polar: number, azimuthal: number): Fan {
  const { nodes: cosines, weights } = gaussLegendre(polar / 2);
  const sines = cosines.map((cosine) => Math.sqrt(1 - cosine * cosine));
  const around = range(azimuthal).map((step) => (2 * Math.PI * (step + 0.5)) / azimuthal);
  if (dimension === 1) {
    const headings = [1, -1].map((x) => ({ vector: [x, 0, 0], weight: 1 }));
    return listed(headings, passesAt(cosines, weights));
  }
  if (dimension === 2) {
    const headings = around.map((angle) => ({ vector: [Math.cos(angle), Math.sin(angle), 0], weight: 1 }));
    return listed(headings, passesAt(sines, weights));
  }
  const headings = [1, -1].flatMap((up) =>
    cosines.flatMap((cosine, level) =>
      around.map((angle) => ({
        vector: [sines[level] * Math.cos(angle), sines[level] * Math.sin(angle), up * cosine],
        weight: weights[level],
      })),
    ),
  );
  return listed(headings, passesAt([1], [1]));
}

/** `projections` are the shares of each ray that lie within the mesh's axes. A face weighs a ray by that too. */
function passesAt(projections: readonly number[], weights: readonly number[]): Pass[] {
  const flux = sum(projections.map((projection, i) => weights[i] * projection));
  return projections.map((projection, i) => ({
    stretch: 1 / projection,
    cellShare: weights[i],
    faceShare: (weights[i] * projection) / flux,
  }));
}

const listed = (headings: readonly { vector: number[]; weight: number }[], passes: Pass[]): Fan => ({
  headings: Float64Array.from(headings.flatMap(({ vector }) => vector)),
  weights: Float64Array.from(headings, ({ weight }) => weight),
  passes,
});
