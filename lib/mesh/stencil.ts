// The points at which a function is sampled in each cell or face.
import { clamp, range, sum } from "../core/arrays.js";
import { gaussLegendre } from "../core/gauss.js";
import { signedArea } from "../geometry/polygon.js";
import { sidesOfCell } from "../geometry/space/cell-links.js";
import { meanPoint, tetrahedraOf } from "../geometry/space/cell-volume.js";
import { cross, measure } from "../geometry/space/polygon.js";
import { between, dotProduct, subtract, type Point } from "../geometry/vector.js";
import { cornersOfCell, cornersOfFace, pointOf, type Mesh } from "./mesh.js";

/** An element with a rule for averaging over it. */
export interface Stencil {
  readonly element: number;
  readonly corners: readonly Point[];
  readonly points: readonly Point[];
  /** They sum to 1. */
  readonly weights: readonly number[];
}

const GAUSS = gaussLegendre(3);

/** A mesh of no more cells gets twice the samples in each. */
const FEW_CELLS = 20_000;

/**
 * Three Gauss points in each of several panels. A function may have a step anywhere, which only many samples find.
 * The panels are as many as the mesh can afford, and even, so that no sample lies on a step at the middle.
 */
function lineStencil(element: number, corners: readonly Point[], elements: number): Stencil {
  const panels = 2 ** clamp(Math.floor(Math.log2(50_000 / elements)), 1, 8);
  const fractions = range(panels).flatMap((panel) => GAUSS.nodes.map((node) => (panel + node) / panels));
  const points = fractions.map((fraction) => between(corners[0], corners[1], fraction));
  return { element, corners, points, weights: fractions.map((_, i) => GAUSS.weights[i % 3] / panels) };
}

export function faceStencil(mesh: Mesh, face: number): Stencil {
  const corners = cornersOfFace(mesh, face);
  if (mesh.dimension === 3) {
    const areaOf = (triangle: Point[]): number => measure(triangle).area / mesh.faces.size[face];
    return fanStencil(face, corners, pointOf(mesh, mesh.faces.centre, face), areaOf, mesh.faces.count);
  }
  return mesh.dimension === 1
    ? { element: face, corners, points: [corners[0]], weights: [1] }
    : lineStencil(face, corners, mesh.faces.count);
}

export function cellStencil(mesh: Mesh, cell: number): Stencil {
  const corners = cornersOfCell(mesh, cell);
  const { count, size } = mesh.cells;
  if (mesh.dimension === 1) return lineStencil(cell, corners, count);
  const centre = pointOf(mesh, mesh.cells.centre, cell);
  if (mesh.dimension !== 3)
    return fanStencil(cell, corners, centre, (triangle) => signedArea(triangle) / size[cell], count);
  if (corners.length === 8) return { element: cell, corners, ...brickRule(corners) };
  const sides = sidesOfCell(mesh.cells, cell).map((side) => side.map((point) => pointOf(mesh, mesh.points, point)));
  return { element: cell, corners, ...solidRule(sides, centre) };
}

/** A fan of triangles from the centre, each with the three-point rule that is exact for quadratics. */
function fanStencil(
  element: number,
  corners: Point[],
  centre: Point,
  shareOf: (triangle: Point[]) => number,
  elements: number,
): Stencil {
  const points: Point[] = [];
  const weights: number[] = [];
  const halved = (corner: Point, i: number): Point[] => [
    corner,
    between(corner, corners[(i + 1) % corners.length], 0.5),
  ];
  const rim = elements <= FEW_CELLS ? corners.flatMap(halved) : corners;
  rim.forEach((corner, i) => {
    const triangle = [centre, corner, rim[(i + 1) % rim.length]];
    const half = centre.map((_, axis) => (triangle[0][axis] + triangle[1][axis] + triangle[2][axis]) / 6);
    const weight = shareOf(triangle) / 3;
    for (const vertex of triangle) {
      points.push(half.map((value, axis) => value + vertex[axis] / 2));
      weights.push(weight);
    }
  });
  return { element, corners, points, weights };
}

/**
 * Tetrahedra from the centre, each with the four-point rule that is exact for quadratics. Its points lie 1/√5 of the way
 * from the middle to the corners.
 */
function solidRule(sides: Point[][], centre: Point): Pick<Stencil, "points" | "weights"> {
  const parts = tetrahedraOf(sides, centre);
  const total = sum(parts.map(({ volume }) => volume));
  return {
    points: parts.flatMap(({ corners }) => {
      const middle = meanPoint(corners);
      return corners.map((corner) => between(middle, corner, 1 / Math.sqrt(5)));
    }),
    weights: parts.flatMap(({ volume }) => range(4).map(() => volume / total / 4)),
  };
}

/** Three Gauss points along each axis of a hexahedron, by trilinear mapping of the unit cube. */
function brickRule(corners: readonly Point[]): Pick<Stencil, "points" | "weights"> {
  const points: Point[] = [];
  const weights: number[] = [];
  const { nodes, weights: own } = GAUSS;
  for (let k = 0; k < 3; k++) {
    const layer = range(4).map((i) => between(corners[i], corners[i + 4], nodes[k]));
    const rises = range(4).map((i) => subtract(corners[i + 4], corners[i]));
    for (let j = 0; j < 3; j++) {
      const [left, right] = [between(layer[0], layer[3], nodes[j]), between(layer[1], layer[2], nodes[j])];
      const [leftRise, rightRise] = [between(rises[0], rises[3], nodes[j]), between(rises[1], rises[2], nodes[j])];
      for (let i = 0; i < 3; i++) {
        const inward = between(subtract(layer[3], layer[0]), subtract(layer[2], layer[1]), nodes[i]);
        const jacobian = dotProduct(cross(subtract(right, left), inward), between(leftRise, rightRise, nodes[i]));
        points.push(between(left, right, nodes[i]));
        weights.push(own[i] * own[j] * own[k] * jacobian);
      }
    }
  }
  const total = sum(weights);
  return { points, weights: weights.map((weight) => weight / total) };
}

/** The mean of samples. It is taken from the first of them, so that equal samples give back just their value. */
export function meanOf({ weights }: Stencil, samples: readonly number[]): number {
  return samples[0] + samples.reduce((total, sample, i) => total + weights[i] * (sample - samples[0]), 0);
}
