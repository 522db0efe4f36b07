// The directions of the tracks, and the strips of space that the tracks in each direction must cover.
//
// Strips end at every vertex of the boundary, so each direction sees each face with its exact width. A track's weight
// is such that Σ weight × Σ w s over the tracks that meet a face is its area, where w and s are the polar weights and
// projections, and that Σ weight × length / 2 over the tracks through a cell is its volume.
import { leastBy, range, sum } from "../../core/arrays.js";
import type { Steps } from "../../core/job.js";
import type { PlaneGeometry } from "../../geometry/geometry.js";
import { stripsAlong } from "../../geometry/strips.js";
import { distance, heading } from "../../geometry/vector.js";
import { boundaryOf } from "../../mesh/boundary.js";
import type { Mesh } from "../../mesh/mesh.js";
import { PLANE_RULE, type PolarRule } from "./polar.js";

/** A strip, by the ends of its foot on the face that it starts from. */
export interface WeightedStrip {
  readonly entry: number;
  readonly exit: number;
  /** The cell beside the entry face. */
  readonly cell: number;
  /** The middle of its foot. */
  readonly x: number;
  readonly y: number;
  /** From one end of the foot to the other. */
  readonly footX: number;
  readonly footY: number;
  weight: number;
}

/** Parallel strips that cover the space once. */
export interface Family {
  readonly dx: number;
  readonly dy: number;
  readonly rule: PolarRule;
  readonly strips: readonly WeightedStrip[];
}

/** One strip across each gap of a slab, for each group of polar angles. */
export function slabFamilies({ faces }: Mesh, groups: readonly { rule: PolarRule; share: number }[]): Family[] {
  const inOrder = range(faces.count).sort(
    (a, b) => faces.centre[a] - faces.centre[b] || faces.normal[a] - faces.normal[b],
  );
  const gaps = range(faces.count / 2).map((gap) => {
    const [entry, exit] = inOrder.slice(2 * gap);
    return { entry, exit, cell: faces.cell[entry], x: faces.centre[entry], y: 0, footX: 0, footY: 0 };
  });
  return groups.map(({ rule, share }) => ({
    dx: 1,
    dy: 0,
    rule,
    strips: gaps.map((gap) => ({ ...gap, weight: 2 * share })),
  }));
}

/** Families at even steps over half a turn; each is swept both ways. */
export function* planeFamilies(mesh: Mesh, geometry: PlaneGeometry, azimuths: number): Generator<Family, void> {
  const step = Math.PI / azimuths;
  const reference = longestWallHeading(geometry);
  // The chord of the step in place of its arc integrates the cosine on a face exactly.
  const weightPerWidth = (4 / Math.PI) * Math.sin(step / 2);
  for (const azimuth of range(azimuths)) yield planeFamily(mesh, reference + (azimuth + 0.5) * step, weightPerWidth);
}

/** All the families at once, with weights that give each face its true area. */
export function* balancedFamilies(mesh: Mesh, geometry: PlaneGeometry, azimuths: number): Steps<Family[]> {
  const families: Family[] = [];
  for (const family of planeFamilies(mesh, geometry, azimuths)) yield families.push(family) / azimuths;
  balanceAreas(families, mesh.faces.size);
  return families;
}

/** Measuring azimuths from a wall makes the answer the same however the model is turned. */
function longestWallHeading({ vertices, halfEdges, tolerance }: PlaneGeometry): number {
  const walls = halfEdges.filter(({ surface }) => surface && surface.wall >= 0);
  const length = ({ from, to }: (typeof halfEdges)[number]): number => distance(vertices[from], vertices[to]);
  if (walls.length === 0) return 0;
  const longest = length(leastBy(walls, (wall) => -length(wall)));
  const [{ from, to }] = walls.filter((wall) => length(wall) > longest - tolerance);
  return heading(vertices[from], vertices[to]);
}

function planeFamily(mesh: Mesh, angle: number, weightPerWidth: number): Family {
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  const boundary = boundaryOf(mesh);
  const { points, from, to } = boundary;
  const strips = stripsAlong(boundary, dx, dy).map(({ entry, exit, low, high }) => {
    const startX = points[2 * from[entry]];
    const startY = points[2 * from[entry] + 1];
    const alongX = points[2 * to[entry]] - startX;
    const alongY = points[2 * to[entry] + 1] - startY;
    const faceWidth = alongY * dx - alongX * dy;
    const middle = ((low + high) / 2 - (startY * dx - startX * dy)) / faceWidth;
    const share = (high - low) / faceWidth;
    return {
      entry,
      exit,
      cell: mesh.faces.cell[entry],
      x: startX + middle * alongX,
      y: startY + middle * alongY,
      footX: share * alongX,
      footY: share * alongY,
      weight: weightPerWidth * (high - low),
    };
  });
  return { dx, dy, rule: PLANE_RULE, strips };
}

/**
 * On a tilted face the sum over azimuths misses the area, by up to 1e-3 with 32 of them. Scaling each strip by a factor
 * for each of its two faces mends that, and keeps the exchange symmetric (Sinkhorn's iteration).
 */
function balanceAreas(families: readonly Family[], areas: Float64Array): void {
  const fluxShare = sum(PLANE_RULE.weights.map((weight, lane) => weight * PLANE_RULE.projections[lane]));
  for (let pass = 0; pass < 30; pass++) {
    const covered = new Float64Array(areas.length);
    for (const { strips } of families) addWeights(covered, strips);
    const factors = covered.map((weight, face) => Math.sqrt(areas[face] / (fluxShare * weight)));
    if (factors.every((factor) => Math.abs(factor - 1) < 1e-10)) return;
    for (const { strips } of families) {
      for (const strip of strips) strip.weight *= factors[strip.entry] * factors[strip.exit];
    }
  }
}

function addWeights(byFace: Float64Array, strips: readonly WeightedStrip[]): void {
  for (const { entry, exit, weight } of strips) {
    byFace[entry] += weight;
    byFace[exit] += weight;
  }
}
