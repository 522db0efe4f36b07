import { range, sum } from "../core/arrays.js";
import { SURROUNDINGS } from "../geometry/geometry.js";
import { cellsByRegion, facesByWall, type Mesh } from "../mesh/mesh.js";
import type { CellFields, FaceFields } from "./fields.js";

/** The heat rates of one wall or region: W for each m of depth in a plane, W/m² in a slab. */
export interface BalanceEntry {
  readonly name: string;
  readonly kind: "wall" | "region" | "surroundings";
  /** NaN for the surroundings, which have no size. */
  readonly emitted: number;
  readonly absorbed: number;
  /** Emitted minus absorbed. */
  readonly radiativeRate: number;
  /** Given to a fluid. */
  readonly convectiveRate: number;
  /** Supplied: the sum of the radiative and the convective rate. */
  readonly heatRate: number;
}

export interface BalanceSheet {
  readonly entries: readonly BalanceEntry[];
  /** By all walls and regions. */
  readonly emitted: number;
  /** The radiative rates should sum to zero. This is the size of their sum, as a share of what is emitted. */
  readonly imbalance: number;
}

export function balanceSheet(mesh: Mesh, onFaces: FaceFields, inCells: CellFields): BalanceSheet {
  const { geometry, faces, cells } = mesh;
  const overFaces = (members: readonly number[], flux: Float64Array): number =>
    sum(members.map((i) => faces.size[i] * flux[i]));
  const overCells = (members: readonly number[], density: Float64Array): number =>
    sum(members.map((i) => cells.size[i] * density[i]));

  const walls = facesByWall(mesh).map((members, wall) => {
    const [emitted, radiative, convective] = [onFaces.emittedFlux, onFaces.radiativeFlux, onFaces.convectiveFlux].map(
      (flux) => overFaces(members, flux),
    );
    return entry(geometry.walls[wall].name, "wall", emitted, radiative, convective);
  });
  const regions = cellsByRegion(mesh)
    .map((members, region) =>
      entry(
        geometry.regions[region].name,
        "region",
        overCells(members, inCells.emitted),
        overCells(members, inCells.radiativeLoss),
      ),
    )
    .filter(({ name }) => name !== SURROUNDINGS);
  const own = [...walls, ...regions];
  const beyond = overFaces(range(faces.count).slice(faces.onWalls), onFaces.radiativeFlux);
  const entries = geometry.isOpen ? [...own, entry(SURROUNDINGS, "surroundings", NaN, beyond)] : own;

  const emitted = sum(own.map((each) => each.emitted));
  // What the surroundings send in counts too. Where nothing emits or absorbs, nothing can be lost.
  const scale = Math.max(emitted, sum(own.map((each) => each.absorbed)));
  return {
    entries,
    emitted,
    imbalance: scale > 0 ? Math.abs(sum(entries.map((each) => each.radiativeRate))) / scale : 0,
  };
}

function entry(
  name: string,
  kind: BalanceEntry["kind"],
  emitted: number,
  radiativeRate: number,
  convectiveRate = 0,
): BalanceEntry {
  return {
    name,
    kind,
    emitted,
    absorbed: emitted - radiativeRate,
    radiativeRate,
    convectiveRate,
    heatRate: radiativeRate + convectiveRate,
  };
}
