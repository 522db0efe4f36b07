import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { opposite, SOLID } from "../geometry/geometry.js";
import type { Draft } from "./draft.js";

/** One link of a chain: from the point `chains[edge][link]` to the next. */
export interface Segment {
  readonly edge: number;
  readonly link: number;
}

/** Side s belongs to triangle ⌊s / 3⌋, and runs anticlockwise from the corner with the same index. */
export const nextSide = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);

export const triangleOf = (side: number): number => Math.floor(side / 3);

/** The constrained Delaunay triangulation of a draft's points, which has every link of its chains as a side. */
export class Triangulation {
  readonly corners: Uint32Array;
  /** The same side in the neighbouring triangle. */
  readonly twins: Int32Array;
  /** The patch that each triangle lies in, or SOLID. */
  readonly patches: Int32Array;
  /** The sides that lie on the geometry's edges. */
  readonly segments = new Map<number, Segment>();

  constructor(draft: Draft) {
    const delaunay = new Delaunator(framedCoordinates(draft));
    const links = draft.chains.flatMap((chain, edge) =>
      chain.slice(1).map((to, link) => ({ edge, link, ends: [chain[link], to] as [number, number] })),
    );
    new Constrainautor(delaunay).constrainAll(links.map(({ ends }) => ends));
    this.corners = delaunay.triangles;
    this.twins = delaunay.halfedges;
    this.patches = new Int32Array(this.corners.length / 3).fill(SOLID);

    const leaving = new Map<number, typeof links>();
    for (const link of links) leaving.set(link.ends[0], [...(leaving.get(link.ends[0]) ?? []), link]);
    const { halfEdges } = draft.geometry;
    this.corners.forEach((corner, side) => {
      const link = leaving.get(corner)?.find(({ ends }) => ends[1] === this.corners[nextSide(side)]);
      if (!link) return;
      this.segments.set(side, link).set(this.twins[side], link);
      this.patches[triangleOf(side)] = halfEdges[2 * link.edge].patch;
      this.patches[triangleOf(this.twins[side])] = halfEdges[opposite(2 * link.edge)].patch;
    });
    this.#flood();
  }

  /** Spreads the patches from the triangles along the edges to all the others. */
  #flood(): void {
    const front = [...this.segments.keys()].map(triangleOf).filter((triangle) => this.patches[triangle] !== SOLID);
    for (const triangle of front) {
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const neighbour = triangleOf(this.twins[side]);
        if (this.patches[neighbour] !== SOLID || this.segments.has(side)) continue;
        this.patches[neighbour] = this.patches[triangle];
        front.push(neighbour);
      }
    }
  }
}

/**
 * The points as Delaunator wants them. It draws with y downward, so y is mirrored to have anticlockwise triangles.
 * Four distant points keep rows of collinear points off the convex hull, where they would form flat triangles.
 */
function framedCoordinates({ coordinates, geometry }: Draft): Float64Array {
  const { lower, upper } = geometry.bounds;
  // A power of two changes no digit.
  const scale = 2 ** -Math.ceil(Math.log2(Math.max(upper[0] - lower[0], upper[1] - lower[1])));
  const framed = new Float64Array(coordinates.length + 8);
  for (let i = 0; i < coordinates.length; i++) framed[i] = coordinates[i] * (i % 2 === 0 ? scale : -scale);
  framed.set([-4, -5, 5, -5, 5, 4, -4, 4], coordinates.length);
  return framed;
}
