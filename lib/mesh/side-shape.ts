// The shape of each side of a cell, in any dimension. Vectors have three components, of which a slab or a plane leaves
// some 0, and are measured from the cell's centre.
import { SIDES_BY_CORNERS } from "../geometry/space/cell-kinds.js";
import type { Mesh } from "./mesh.js";

/** The axes of each entry of a symmetric tensor: xx, yy, zz, xy, xz and yz. */
export const TENSOR_ROWS = [0, 1, 2, 0, 0, 1];
export const TENSOR_COLUMNS = [0, 1, 2, 1, 2, 2];

/** A quadrilateral may be warped. It is a fan from its middle, so that the cells on both sides agree on where it lies. */
const MIDDLE = 4;
// prettier-ignore
const PIECES = [[], [[0]], [[0, 1]], [[0, 1, 2]], [[0, 1, MIDDLE], [1, 2, MIDDLE], [2, 3, MIDDLE], [3, 0, MIDDLE]]];

/** The entries of cell c in `cells.across` run from firstSides[c] up to firstSides[c + 1]. */
export const firstSides = (mesh: Mesh): Int32Array => (mesh.dimension === 3 ? mesh.cells.firstSide : mesh.cells.start);

/** Holds one side at a time. */
export class SideShape {
  /** The points at its corners: one in a slab, two in a plane, three or four in space. */
  readonly corners = new Int32Array(4);
  cornerCount = 0;
  /** The outward normal times the area. */
  readonly area = new Float64Array(3);
  /** Its centroid. */
  readonly offset = new Float64Array(3);
  /** The weight of each corner in a mean over the side. */
  readonly shares = new Float64Array(5);
  /** Each corner's share of `area`. */
  readonly cornerAreas = new Float64Array(15);
  readonly #mesh: Mesh;
  readonly #vertices = new Float64Array(15);
  /** Of each piece, as a share of the side. */
  readonly #pieceSizes = new Float64Array(4);
  readonly #pieceArea = new Float64Array(3);

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
  }

  /** Measures each side of a cell in turn, and calls `take` with its index in `cells.across`. */
  forEachSide(cell: number, take: (side: number) => void): void {
    const mesh = this.#mesh;
    const { start, corners, across } = mesh.cells;
    const first = start[cell];
    const count = start[cell + 1] - first;
    if (mesh.dimension !== 3) {
      for (let i = 0; i < count; i++) {
        this.cornerCount = mesh.dimension;
        this.corners[0] = corners[first + i];
        this.corners[1] = corners[first + ((i + 1) % count)];
        this.#measure(cell);
        take(first + i);
      }
      return;
    }
    let side = mesh.cells.firstSide[cell];
    for (const places of SIDES_BY_CORNERS[count]) {
      // A warped side on a wall has two faces, which are triangles.
      const isSplit = across[side] < 0 && cornerCountOf(mesh.faces, ~across[side]) < places.length;
      for (const end = side + (isSplit ? 2 : 1); side < end; side++) {
        this.cornerCount = isSplit ? 3 : places.length;
        for (let i = 0; i < this.cornerCount; i++) {
          this.corners[i] = isSplit
            ? mesh.faces.corners[mesh.faces.start[~across[side] + 1] - 1 - i]
            : corners[first + places[i]];
        }
        this.#measure(cell);
        take(side);
      }
    }
  }

  /** Writes the mean over the side of (x − centroid)(x − centroid)ᵀ, in m². */
  writeSpread(target: Float64Array, at: number): void {
    const [vertices, pieces] = [this.#vertices, PIECES[this.cornerCount]];
    for (let entry = 0; entry < 6; entry++) {
      const i = TENSOR_ROWS[entry];
      const j = TENSOR_COLUMNS[entry];
      let mean = 0;
      for (let piece = 0; piece < pieces.length; piece++) {
        // Over a simplex with n vertices, the mean of x y is (Σ x y + Σ x Σ y) / (n (n + 1)).
        let products = 0;
        let sumI = 0;
        let sumJ = 0;
        const own = pieces[piece];
        for (let k = 0; k < own.length; k++) {
          const alongI = vertices[3 * own[k] + i] - this.offset[i];
          const alongJ = vertices[3 * own[k] + j] - this.offset[j];
          products += alongI * alongJ;
          sumI += alongI;
          sumJ += alongJ;
        }
        mean += (this.#pieceSizes[piece] * (products + sumI * sumJ)) / (own.length * (own.length + 1));
      }
      target[at + entry] = mean;
    }
  }

  #measure(cell: number): void {
    const { area, offset, shares, cornerAreas, cornerCount } = this;
    const pieces = PIECES[cornerCount];
    this.#placeVertices(cell);
    for (let i = 0; i < 15; i++) cornerAreas[i] = shares[i % 5] = area[i % 3] = offset[i % 3] = 0;
    let size = 0;
    for (let piece = 0; piece < pieces.length; piece++) size += this.#pieceSizes[piece] = this.#addPiece(pieces[piece]);
    for (let piece = 0; piece < pieces.length; piece++) this.#pieceSizes[piece] /= size;
    for (let corner = 0; corner < cornerCount; corner++) {
      shares[corner] = (shares[corner] + shares[MIDDLE] / 4) / size;
      for (let axis = 0; axis < 3; axis++) {
        area[axis] += cornerAreas[3 * corner + axis] += cornerAreas[3 * MIDDLE + axis] / 4;
        offset[axis] += shares[corner] * this.#vertices[3 * corner + axis];
      }
    }
  }

  #placeVertices(cell: number): void {
    const { points, dimension, cells } = this.#mesh;
    for (let axis = 0; axis < dimension; axis++) {
      let total = 0;
      for (let corner = 0; corner < this.cornerCount; corner++) {
        const own = points[dimension * this.corners[corner] + axis] - cells.centre[dimension * cell + axis];
        total += this.#vertices[3 * corner + axis] = own;
      }
      this.#vertices[3 * MIDDLE + axis] = total / this.cornerCount;
    }
  }

  /** Shares a simplex out among its vertices, and returns its size. */
  #addPiece(piece: readonly number[]): number {
    const area = this.#pieceArea;
    writeArea(this.#vertices, piece, area);
    const size = Math.sqrt(area[0] * area[0] + area[1] * area[1] + area[2] * area[2]);
    for (let k = 0; k < piece.length; k++) {
      this.shares[piece[k]] += size / piece.length;
      for (let axis = 0; axis < 3; axis++) this.cornerAreas[3 * piece[k] + axis] += area[axis] / piece.length;
    }
    return size;
  }
}

const cornerCountOf = ({ start }: { start: Int32Array }, face: number): number => start[face + 1] - start[face];

/** The outward normal times the size of a point, a segment or a triangle. */
function writeArea(vertices: Float64Array, piece: readonly number[], area: Float64Array): void {
  const a = 3 * piece[0];
  if (piece.length === 1) {
    area[0] = Math.sign(vertices[a]);
    return;
  }
  const b = 3 * piece[1];
  if (piece.length === 2) {
    area[0] = vertices[b + 1] - vertices[a + 1];
    area[1] = vertices[a] - vertices[b];
    return;
  }
  const c = 3 * piece[2];
  for (let axis = 0, i = 1, j = 2; axis < 3; i = j, j = axis++) {
    const forward = (vertices[b + i] - vertices[a + i]) * (vertices[c + j] - vertices[a + j]);
    area[axis] = (forward - (vertices[b + j] - vertices[a + j]) * (vertices[c + i] - vertices[a + i])) / 2;
  }
}
