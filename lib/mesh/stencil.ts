// The points at which a function is sampled in each cell or face.
import { clamp, range } from "../core/arrays.js";
import { gaussLegendre } from "../core/gauss.js";
import { signedArea } from "../geometry/polygon.js";
import { between, type Point } from "../geometry/vector.js";
import { cornersOfCell, endsOfFace, pointOf, type Mesh } from "./mesh.js";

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
  const corners = endsOfFace(mesh, face);
  return mesh.dimension === 1
    ? { element: face, corners, points: [corners[0]], weights: [1] }
    : lineStencil(face, corners, mesh.faces.count);
}

/** In a plane: a fan of triangles from the centre, each with the three-point rule that is exact for quadratics. */
export function cellStencil(mesh: Mesh, cell: number): Stencil {
  const corners = cornersOfCell(mesh, cell);
  if (mesh.dimension === 1) return lineStencil(cell, corners, mesh.cells.count);
  const centre = pointOf(mesh, mesh.cells.centre, cell);
  const points: Point[] = [];
  const weights: number[] = [];
  const halved = (corner: Point, i: number): Point[] => [
    corner,
    between(corner, corners[(i + 1) % corners.length], 0.5),
  ];
  const rim = mesh.cells.count <= FEW_CELLS ? corners.flatMap(halved) : corners;
  rim.forEach((corner, i) => {
    const triangle = [centre, corner, rim[(i + 1) % rim.length]];
    const [x, y] = [0, 1].map((axis) => (triangle[0][axis] + triangle[1][axis] + triangle[2][axis]) / 6);
    const weight = signedArea(triangle) / mesh.cells.size[cell] / 3;
    for (const vertex of triangle) {
      points.push([x + vertex[0] / 2, y + vertex[1] / 2]);
      weights.push(weight);
    }
  });
  return { element: cell, corners, points, weights };
}

/** The mean of samples. It is taken from the first of them, so that equal samples give back just their value. */
export function meanOf({ weights }: Stencil, samples: readonly number[]): number {
  return samples[0] + samples.reduce((total, sample, i) => total + weights[i] * (sample - samples[0]), 0);
}
