import { opposite, type PlaneGeometry } from "../geometry/geometry.js";
import { between, type Point } from "../geometry/vector.js";

/** A plane mesh while it is being made. Its first points are the geometry's vertices. */
export class Draft {
  readonly geometry: PlaneGeometry;
  /** x and y of each point. */
  readonly coordinates: number[];
  /** The points along each edge of the geometry, in the direction of its first half-edge. */
  readonly chains: number[][];
  /** The cells so far, laid out as in a mesh. */
  readonly corners: number[] = [];
  readonly start: number[] = [0];
  readonly patches: number[] = [];

  constructor(geometry: PlaneGeometry) {
    this.geometry = geometry;
    this.coordinates = geometry.vertices.flat();
    this.chains = geometry.halfEdges.filter((_, i) => i < opposite(i)).map(({ from, to }) => [from, to]);
  }

  point(index: number): Point {
    return [this.coordinates[2 * index], this.coordinates[2 * index + 1]];
  }

  addPoint(x: number, y: number): number {
    return this.coordinates.push(x, y) / 2 - 1;
  }

  /** Adds the point that lies a share of the way from one point to another. */
  addBetween(from: number, to: number, fraction: number): number {
    const [x, y] = between(this.point(from), this.point(to), fraction);
    return this.addPoint(x, y);
  }

  /** Cuts an edge that is still whole, at ascending shares of its length. */
  divideEdge(edge: number, fractions: readonly number[]): void {
    const [from, to] = this.chains[edge];
    this.chains[edge] = [from, ...fractions.map((fraction) => this.addBetween(from, to, fraction)), to];
  }

  /** The points along a half-edge, in its own direction. */
  chainOf(halfEdge: number): readonly number[] {
    const chain = this.chains[halfEdge >> 1];
    return halfEdge < opposite(halfEdge) ? chain : chain.toReversed();
  }

  /** Adds a cell, from its corners in anticlockwise order. */
  addCell(patch: number, corners: readonly number[]): void {
    for (let i = 0; i < corners.length; i++) this.corners.push(corners[i]);
    this.start.push(this.corners.length);
    this.patches.push(patch);
  }
}
