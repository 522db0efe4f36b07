import { lowerBound, range, sum } from "../core/arrays.js";
import type { SlabGeometry } from "../geometry/geometry.js";
import { checkCellCount } from "./cell-limit.js";
import { NO_TWIN, type Faces, type PlanarMesh, type Resolution } from "./mesh.js";
import { divisions, nodeFractions } from "./spacing.js";

/** Layers between each wall and the next. With shields, `cells` is shared among the gaps by their width. */
export function meshSlab(geometry: SlabGeometry, { cells, size, grading }: Resolution): PlanarMesh {
  const { planes, bounds } = geometry;
  const counts = planes.slice(1).map(({ position }, gap) => {
    if (!cells) return divisions(position - planes[gap].position, size ?? Infinity, grading);
    const nodeAt = (x: number): number => Math.round((cells[0] * x) / bounds.upper[0]);
    return Math.max(1, nodeAt(position) - nodeAt(planes[gap].position));
  });
  const count = sum(counts);
  checkCellCount(count);

  const nodes = [0];
  const nodeOfPlane = [0];
  counts.forEach((layers, gap) => {
    const [left, right] = [planes[gap].position, planes[gap + 1].position];
    for (const share of nodeFractions(layers, grading, [true, true]).slice(1))
      nodes.push(left * (1 - share) + right * share);
    nodeOfPlane.push(nodes.length - 1);
  });

  const faces = slabFaces(geometry, nodeOfPlane);
  const layers = range(count);
  const across = Int32Array.from(layers.flatMap((cell) => [cell - 1, cell + 1]));
  faces.cell.forEach((cell, face) => (across[2 * cell + (faces.normal[face] > 0 ? 0 : 1)] = ~face));
  return {
    dimension: 1,
    geometry,
    points: Float64Array.from(nodes),
    faces,
    cells: {
      count,
      size: Float64Array.from(layers, (cell) => nodes[cell + 1] - nodes[cell]),
      centre: Float64Array.from(layers, (cell) => (nodes[cell + 1] + nodes[cell]) / 2),
      region: new Int32Array(count),
      space: Int32Array.from(layers, (cell) => lowerBound(nodeOfPlane, cell + 1) - 1),
      start: Int32Array.from(range(count + 1), (cell) => 2 * cell),
      corners: Int32Array.from(layers.flatMap((cell) => [cell, cell + 1])),
      across,
    },
  };
}

function slabFaces({ planes }: SlabGeometry, nodeOfPlane: readonly number[]): Faces {
  const sides = planes
    .flatMap(({ position, wall }, plane) => {
      const normals = plane === 0 ? [1] : plane === planes.length - 1 ? [-1] : [-1, 1];
      return normals.map((normal, isBack) => ({ position, wall, plane, node: nodeOfPlane[plane], normal, isBack }));
    })
    .sort((a, b) => a.wall - b.wall || a.isBack - b.isBack);
  const nodes = Int32Array.from(sides, ({ node }) => node);
  return {
    count: sides.length,
    onWalls: sides.length,
    size: new Float64Array(sides.length).fill(1),
    centre: Float64Array.from(sides, ({ position }) => position),
    wall: Int32Array.from(sides, ({ wall }) => wall),
    isBack: Uint8Array.from(sides, ({ isBack }) => isBack),
    twin: nodes.map((node, face) => {
      const twin = nodes.findIndex((other, i) => other === node && i !== face);
      return twin < 0 ? NO_TWIN : twin;
    }),
    halfEdge: Int32Array.from(sides, ({ plane }) => plane),
    cell: Int32Array.from(sides, ({ node, normal }) => (normal > 0 ? node : node - 1)),
    from: nodes,
    to: nodes,
    normal: Float64Array.from(sides, ({ normal }) => normal),
  };
}
