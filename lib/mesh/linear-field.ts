// Quantities that vary linearly within each cell or face, and how to fit them to samples of a function.
import { gaussLegendre } from "../core/gauss.js";
import { signedArea } from "../geometry/polygon.js";
import { between, type Point } from "../geometry/vector.js";
import { cornersOfCell, endsOfFace, pointOf, type Elements, type Mesh } from "./mesh.js";

/** An element with a rule for averaging over it. */
export interface Stencil {
  readonly element: number;
  readonly corners: readonly Point[];
  readonly points: readonly Point[];
  /** They sum to 1. */
  readonly weights: readonly number[];
}

const GAUSS = gaussLegendre(3);

function lineStencil(element: number, corners: readonly Point[]): Stencil {
  const points = GAUSS.nodes.map((node) => between(corners[0], corners[1], node));
  return { element, corners, points, weights: GAUSS.weights };
}

export function faceStencil(mesh: Mesh, face: number): Stencil {
  const corners = endsOfFace(mesh, face);
  return mesh.dimension === 1
    ? { element: face, corners, points: [corners[0]], weights: [1] }
    : lineStencil(face, corners);
}

/** In a plane: a fan of triangles from the centre, each with the three-point rule that is exact for quadratics. */
export function cellStencil(mesh: Mesh, cell: number): Stencil {
  const corners = cornersOfCell(mesh, cell);
  if (mesh.dimension === 1) return lineStencil(cell, corners);
  const centre = pointOf(mesh, mesh.cells.centre, cell);
  const points: Point[] = [];
  const weights: number[] = [];
  corners.forEach((corner, i) => {
    const triangle = [centre, corner, corners[(i + 1) % corners.length]];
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

export class LinearField {
  readonly mean: Float64Array;
  /** Per metre, with one component for each dimension. */
  readonly gradient: Float64Array;
  readonly #centre: Float64Array;
  readonly #dimension: number;

  constructor({ count, centre }: Elements, dimension: number) {
    this.mean = new Float64Array(count);
    this.gradient = new Float64Array(dimension * count);
    this.#centre = centre;
    this.#dimension = dimension;
  }

  at(element: number, point: Point): number {
    let value = this.mean[element];
    for (let axis = 0, i = this.#dimension * element; axis < this.#dimension; axis++, i++) {
      value += this.gradient[i] * (point[axis] - this.#centre[i]);
    }
    return value;
  }

  /** Sets an element to the least-squares fit of its samples, flattened if need be to stay within limits. */
  fit(stencil: Stencil, samples: readonly number[], { lower, upper }: { lower: number; upper: number }): void {
    const { element, corners } = stencil;
    const first = this.#dimension * element;
    const mean = (this.mean[element] = meanOf(stencil, samples));
    const gradient = this.#leastSquares(stencil, samples).slice(0, this.#dimension);
    this.gradient.set(gradient, first);

    let share = 1;
    for (const corner of corners) {
      const value = this.at(element, corner);
      if (value < lower || value > upper)
        share = Math.min(share, ((value < lower ? lower : upper) - mean) / (value - mean));
    }
    gradient.forEach((component, axis) => (this.gradient[first + axis] = share * component));
  }

  #leastSquares({ element, points, weights, corners }: Stencil, samples: readonly number[]): number[] {
    const first = this.#dimension * element;
    let [xx, xy, yy, xValue, yValue] = [0, 0, 0, 0, 0];
    points.forEach((point, i) => {
      const x = point[0] - this.#centre[first];
      const y = this.#dimension > 1 ? point[1] - this.#centre[first + 1] : 0;
      xx += weights[i] * x * x;
      xy += weights[i] * x * y;
      yy += weights[i] * y * y;
      xValue += weights[i] * x * (samples[i] - this.mean[element]);
      yValue += weights[i] * y * (samples[i] - this.mean[element]);
    });
    if (points.length === 1) return [0, 0];
    // Samples on a line tell the gradient along that line alone.
    if (corners.length === 2) return [xValue / (xx + yy), yValue / (xx + yy)];
    const determinant = xx * yy - xy * xy;
    return [(yy * xValue - xy * yValue) / determinant, (xx * yValue - xy * xValue) / determinant];
  }
}
