// A geometry as lines and areas in pixels, the same for planes and slabs.
import { indicesByKey } from "../core/arrays.js";
import { NO_WALL, opposite, SOLID, SURROUNDINGS } from "../geometry/geometry.js";
import type { PlanarGeometry, HalfEdge, PlaneGeometry, SlabGeometry } from "../geometry/geometry.js";
import { contains, signedArea } from "../geometry/polygon.js";
import type { Point } from "../geometry/vector.js";
import { chainPoints, pairsOf } from "./chains.js";
import { layer, path } from "./svg.js";
import type { View } from "./view.js";

export type Line = Point[];

export interface Sketch {
  /** For each wall, the lines along its front, which radiates to their left. */
  readonly walls: readonly Line[][];
  /** The same, for edges that have another wall on their other side. */
  readonly shared: readonly Line[][];
  /** The walls in an open scene that radiate to their left alone, and have the surroundings behind them. */
  readonly oneSided: readonly Line[];
  readonly openEdges: readonly Line[];
  /** The surroundings are left out. */
  readonly patches: readonly { readonly region: number; readonly rings: Line[] }[];
  /** The outlines of bodies, and of hollows in them. */
  readonly bodies: readonly Line[];
  readonly looseEnds: readonly Point[];
}

export const SOLID_FILL = { fill: "currentColor", "fill-opacity": 0.3, "fill-rule": "evenodd" };
export const DASHED = { fill: "none", stroke: "currentColor", "stroke-dasharray": "5 4" };

export function sketchOf(geometry: PlanarGeometry, view: View): Sketch {
  return geometry.dimension === 1 ? slabSketch(geometry, view) : planeSketch(geometry, view);
}

export const drawBodies = ({ bodies }: Sketch): string => layer("bodies", SOLID_FILL, path(bodies));

export const drawOpenEdges = ({ openEdges }: Sketch, width: number): string =>
  layer("open edges", { ...DASHED, "stroke-width": width }, path(openEdges));

/** All the walls, in the colour of the text. */
export function drawOutline({ walls, shared }: Sketch, width: number): string {
  const pen = { fill: "none", stroke: "currentColor", "stroke-width": width, "stroke-linejoin": "round" };
  return layer("walls", { ...pen, "stroke-linecap": "round" }, path([...walls, ...shared].flat()));
}

function slabSketch({ planes, walls, bounds }: SlabGeometry, { pixelAt }: View): Sketch {
  const upward = (x: number): Line => [pixelAt([x, 0]), pixelAt([x, 1])];
  const lines = planes.map(({ position }) => (position === 0 ? upward(0).reverse() : upward(position)));
  const ring = [...upward(bounds.upper[0]), ...upward(0).reverse()];
  return {
    walls: walls.map((_, wall) => lines.filter((_, plane) => planes[plane].wall === wall)),
    shared: walls.map(() => []),
    patches: [{ region: 0, rings: [[...ring, ring[0]]] }],
    ...{ oneSided: [], openEdges: [], bodies: [], looseEnds: [] },
  };
}

function planeSketch(geometry: PlaneGeometry, { pixelAt }: View): Sketch {
  const { halfEdges, vertices, regions } = geometry;
  const pixels = vertices.map(pixelAt);
  const inPixels = (chain: number[]): Line => chain.map((vertex) => pixels[vertex]);
  const linesOf = (edges: readonly HalfEdge[]): Line[] => chainsOf(edges).map(inPixels);
  const behind = (i: number): number | undefined => halfEdges[opposite(i)].surface?.wall;
  const fronts = halfEdges.map(({ surface }) => (surface?.side === "front" ? surface.wall : NO_WALL));
  const isShared = (i: number): boolean => ![undefined, NO_WALL, fronts[i]].includes(behind(i));
  const byWall = (keep: (i: number) => boolean): Line[][] =>
    indicesByKey(fronts, geometry.walls.length).map((edges) => linesOf(edges.filter(keep).map((i) => halfEdges[i])));
  const isOpen = (i: number): boolean => halfEdges[i].patch !== SOLID && !halfEdges[i].surface;

  return {
    walls: byWall((i) => !isShared(i)),
    shared: byWall(isShared),
    oneSided: linesOf(halfEdges.filter((_, i) => fronts[i] !== NO_WALL && behind(i) === NO_WALL)),
    openEdges: linesOf(halfEdges.filter((_, i) => i < opposite(i) && isOpen(i))),
    patches: geometry.patches
      .filter(({ region }) => regions[region].name !== SURROUNDINGS)
      .map(({ region, rings }) => ({ region, rings: rings.flatMap((ring) => linesOf(ring.map((i) => halfEdges[i]))) })),
    bodies: bodyRings(geometry).map(inPixels),
    looseEnds: geometry.looseEnds.map((vertex) => pixels[vertex]),
  };
}

function chainsOf(edges: readonly HalfEdge[]): number[][] {
  return chainPoints({ from: edges.map(({ from }) => from), to: edges.map(({ to }) => to) });
}

/** With the solid on their left, rings run anticlockwise round a body, and clockwise round a hollow or an enclosure. */
function bodyRings({ halfEdges, vertices }: PlaneGeometry): number[][] {
  const rings = chainsOf(halfEdges.filter(({ patch }) => patch === SOLID)).flatMap(simpleLoops);
  const polygons = rings.map((ring) => ring.map((vertex) => vertices[vertex]));
  const bodies = polygons.filter((polygon) => signedArea(polygon) > 0);
  const isHollow = (polygon: Point[]): boolean =>
    bodies.some((body) => polygon.every((point) => contains(body, point)));
  return rings.filter((_, i) => signedArea(polygons[i]) > 0 || isHollow(polygons[i]));
}

/** Cuts a loop wherever it passes a vertex twice, as it does where a body touches a wall. */
function simpleLoops(loop: readonly number[]): number[][] {
  const loops: number[][] = [];
  const trail: number[] = [];
  const place = new Map<number, number>();
  for (const vertex of loop) {
    const earlier = place.get(vertex);
    if (earlier !== undefined && trail[earlier] === vertex) loops.push([...trail.splice(earlier), vertex]);
    place.set(vertex, trail.push(vertex) - 1);
  }
  return loops;
}

/** The straight pieces of some lines. */
export const segmentsOf = (lines: readonly Line[]): [Point, Point][] => lines.flatMap((line) => pairsOf(line));
