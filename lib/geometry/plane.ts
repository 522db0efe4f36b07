// From a drawing to a geometry: strokes, then edges, then pieces of the plane, then what fills each.
import { indicesByKey, range, sum } from "../core/arrays.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import { HohlraumError } from "../core/errors.js";
import type { Drawing } from "./drawing.js";
import {
  NO_WALL,
  opposite,
  SOLID,
  SURROUNDINGS,
  type HalfEdge,
  type Patch,
  type PlaneGeometry,
  type Surface,
  type Wall,
} from "./geometry.js";
import { joinStrokes, type DrawnHalfEdge } from "./junctions.js";
import { regionsOfPieces } from "./regions.js";
import { Rooms } from "./rooms.js";
import { runsOf } from "./runs.js";
import { strokesOf } from "./strokes.js";
import { subdivide, UNBOUNDED } from "./subdivision.js";
import { boundsOf, distance, heading, type Point } from "./vector.js";

const BEYOND: Surface = { wall: NO_WALL, side: "front" };

export function planeGeometry(drawing: Drawing): PlaneGeometry {
  const { imported } = drawing;
  const runs = imported ? runsOf(imported) : [];
  const { vertices, strokes } = strokesOf(drawing, runs);
  const drawn = joinStrokes(strokes, vertices);
  const plane = subdivide(vertices.points, drawn);
  const pieces = new DisjointSets(plane.pieces.length);
  drawn.forEach(({ wall }, i) => wall === null && pieces.join(plane.pieceOf[i], plane.pieceOf[opposite(i)]));
  // A room goes by the lowest of its pieces, so the unbounded one is the outside.
  const rooms = new Rooms(drawing, {
    sides: drawn,
    roomOf: plane.pieceOf.map((piece) => pieces.groupOf(piece)),
    hasOneHull: isOneLoop(plane.pieces[UNBOUNDED].rings, drawn),
    noun: "loop",
    describe: (i) => vertices.span(drawn[i]),
  });
  rooms.checkWalls();
  const isSpace = (piece: number): boolean => rooms.isSpace(pieces.groupOf(piece));
  const regionOf = regionsOfPieces(drawn, vertices, plane, isSpace);

  const spaces = range(plane.pieces.length).filter(isSpace);
  const filled = new Set(spaces.map((piece) => regionOf[piece]));
  const buried = drawing.regions.find(({ name }) => !filled.has(name));
  if (buried) {
    const remedy = 'Name walls on its edges, or give the loop around it facing: "inward".';
    throw new HohlraumError("invalid-geometry", `Region "${buried.name}" lies inside a solid body. ${remedy}`);
  }
  const givenRegions = [...(imported?.cells.names ?? []), ...drawing.regions.map(({ name }) => name)];
  const regionNames = [...new Set([...givenRegions, ...[...filled].reverse()])];
  const regionIndex = indexOf(regionNames);
  const headings = new Map(drawing.regions.map(({ name, points }) => [name, heading(points[0], points[1])]));
  const patches = spaces.map((piece): Patch => {
    const { rings, area } = plane.pieces[piece];
    const region = regionOf[piece];
    return { region: regionIndex(region), rings, volume: area, heading: headings.get(region) ?? 0 };
  });

  const wallNames = [...new Set([...(imported?.walls.names ?? []), ...strokes.flatMap(({ wall }) => wall ?? [])])];
  const [wallIndex, patchIndex] = [indexOf(wallNames), indexOf(spaces)];
  const halfEdges = drawn.map(({ from, to }, i): HalfEdge => {
    const patch = isSpace(plane.pieceOf[i]) ? patchIndex(plane.pieceOf[i]) : SOLID;
    return { from, to, patch, surface: patch === SOLID ? undefined : surfaceOf(i, drawn, rooms, wallIndex) };
  });

  const isOpen = isSpace(UNBOUNDED);
  const outline = { vertices: vertices.points, halfEdges, patches };
  // What is drawn on top of a file, or lies beyond a wall that was made two-sided, has no cells in it.
  const isAsImported =
    drawing.walls.length + drawing.regions.length === 0 &&
    halfEdges.every(({ patch }, i) => (patch === SOLID) === !drawn[i].outline);
  const framed = isOpen ? withFrame(outline) : outline;
  return {
    dimension: 2,
    origin: vertices.origin,
    bounds: boundsOf(vertices.points),
    tolerance: vertices.tolerance,
    walls: measureWalls(wallNames, outline),
    regions: indicesByKey(
      patches.map(({ region }) => region),
      regionNames.length,
    ).map((own, region) => ({
      name: regionNames[region],
      volume: sum(own.map((patch) => framed.patches[patch].volume)),
    })),
    isOpen,
    looseEnds: isOpen ? looseEnds(drawn, (i) => regionOf[plane.pieceOf[i]] === SURROUNDINGS) : [],
    ...framed,
    ...(imported && imported.cells.group.length > 0 && isAsImported && { imported: { shape: imported, runs } }),
  };
}

function isOneLoop(outermost: readonly (readonly number[])[], drawn: readonly DrawnHalfEdge[]): boolean {
  const ring = outermost[0].map((i) => drawn[i]);
  const isSimple = ring.length > 2 && new Set(ring.map(({ from }) => from)).size === ring.length;
  return outermost.length === 1 && isSimple && ring.every(({ wall }) => wall !== null);
}

function indexOf<Item>(items: readonly Item[]): (item: Item) => number {
  const indices = new Map(items.map((item, index) => [item, index]));
  return (item) => indices.get(item) ?? -1;
}

function surfaceOf(
  i: number,
  drawn: readonly DrawnHalfEdge[],
  rooms: Rooms,
  wallIndex: (name: string) => number,
): Surface | undefined {
  const { wall } = drawn[i];
  if (wall === null) return undefined;
  if (!rooms.radiates(i)) return BEYOND;
  return { wall: wallIndex(wall), side: rooms.sideOf(i) };
}

type Outline = Pick<PlaneGeometry, "vertices" | "halfEdges" | "patches">;

function measureWalls(names: readonly string[], { vertices, halfEdges }: Outline): Wall[] {
  const walls = names.map((name) => ({ name, area: 0, twoSided: false }));
  for (const { from, to, surface } of halfEdges) {
    if (!surface || surface.wall === NO_WALL) continue;
    if (surface.side === "front") walls[surface.wall].area += distance(vertices[from], vertices[to]);
    else walls[surface.wall].twoSided = true;
  }
  return walls;
}

/** The vertices that just one edge of wall reaches, and that lie in the open. */
function looseEnds(drawn: readonly DrawnHalfEdge[], isOutside: (halfEdge: number) => boolean): number[] {
  const wallsAt = new Map<number, number>();
  for (const { from, wall } of drawn) if (wall !== null) wallsAt.set(from, (wallsAt.get(from) ?? 0) + 1);
  const outside = new Set(drawn.filter((_, i) => isOutside(i)).map(({ from }) => from));
  return [...outside].filter((vertex) => wallsAt.get(vertex) === 1);
}

/** Closes an open scene with a rectangle that stands for its surroundings. The unbounded patch becomes bounded. */
function withFrame({ vertices, halfEdges, patches }: Outline): Outline {
  const { lower, upper } = boundsOf(vertices);
  const margin = distance(lower, upper) / 5;
  const [left, bottom, right, top] = [lower[0] - margin, lower[1] - margin, upper[0] + margin, upper[1] + margin];
  const corners: Point[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  const frame = range(4).flatMap((i): HalfEdge[] => {
    const [from, to] = [vertices.length + i, vertices.length + ((i + 1) % 4)];
    return [
      { from, to, patch: UNBOUNDED, surface: BEYOND },
      { from: to, to: from, patch: SOLID, surface: undefined },
    ];
  });
  const [outside, ...inside] = patches;
  const rings = [range(4).map((i) => halfEdges.length + 2 * i), ...outside.rings];
  return {
    vertices: [...vertices, ...corners],
    halfEdges: [...halfEdges, ...frame],
    patches: [{ ...outside, rings, volume: outside.volume + (right - left) * (top - bottom) }, ...inside],
  };
}
