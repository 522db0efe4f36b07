// Finds the bright things in a sensor's view, and draws a few cones around them. In a plane a cone stands for a wedge.
import { extent, leastBy, range, sum } from "../../core/arrays.js";
import { lengthOf, unit } from "../../geometry/space/polygon.js";
import { add, dotProduct, subtract, type Point } from "../../geometry/vector.js";
import { cornersOfCell, cornersOfFace, pointOf } from "../../mesh/mesh.js";
import { angleBetween, type Cone, type View } from "./fans.js";
import { imageOf, imagesOf } from "./mirror-images.js";
import type { Sources } from "./sources.js";

export interface Spot extends Cone {
  /** About what it adds to a ray that meets it, in W/m². */
  readonly brightness: number;
}

export interface Aim extends Spot {
  /** What its spots would bring if nothing hid them: brightness times solid angle. */
  readonly potential: number;
  /** The rays that it deserves, beside other aims: the root of its solid angle times the integral of brightness². */
  readonly need: number;
  readonly spots: readonly Spot[];
  /** Whether its spots fill it so well that smaller cones would gain little. */
  readonly isTight: boolean;
}

const MOST_AIMS = 24;

/** Narrower cones would lose their digits in a cosine. */
const NARROWEST = 1e-6;

/** Of the cone in space, and of the wedge from pole to pole in a plane. */
const solidAngle = (dimension: number, angle: number): number =>
  dimension === 2 ? 4 * angle : 4 * Math.PI * Math.sin(angle / 2) ** 2;

const inSpace = ([x, y, z = 0]: Point): Point => [x, y, z];

/** The faces and cells above a brightness, and their mirror images, as they would be seen if nothing were in the way. */
export function spotsInView(sources: Sources, point: Point, view: View, threshold: number): Spot[] {
  const { mesh, brightness, problem } = sources;
  const { images } = imagesOf(problem);
  const spots: Spot[] = [];
  brightness.forEach((own, element) => {
    if (!(own > threshold) || (element >= mesh.faces.onWalls && element < mesh.faces.count)) return;
    const isFace = element < mesh.faces.count;
    const corners = isFace ? cornersOfFace(mesh, element) : cornersOfCell(mesh, element - mesh.faces.count);
    for (const image of images) {
      const offsets = corners.map((corner) => subtract(imageOf(image, corner), point));
      if (isFace) {
        const inFront = subtract(imageOf(image, add(corners[0], pointOf(mesh, mesh.faces.normal, element))), point);
        if (dotProduct(subtract(inFront, offsets[0]), offsets[0]) >= 0) continue;
      }
      const { axis, angle } = coneAround(offsets.map((offset) => ({ axis: unit(inSpace(offset)), angle: 0 })));
      if (isInView(mesh.dimension, { axis, angle }, view)) spots.push({ axis, angle, brightness: own });
    }
  });
  return spots;
}

function isInView(dimension: number, { axis, angle }: Cone, view: View): boolean {
  if (dimension === 3) return angleBetween(axis, view.axis) < angle + view.angle;
  const level = [view.axis[0], view.axis[1], 0];
  const holdsPole = view.angle > Math.PI / 2 || Math.sin(view.angle) > lengthOf(level);
  return holdsPole || angleBetween(axis, unit(level)) < angle + Math.asin(Math.sin(view.angle) / lengthOf(level));
}

function coneAround(cones: readonly Cone[]): Cone {
  const middle = range(3).map((along) => sum(extent(cones.map(({ axis }) => axis[along]))));
  const axis = lengthOf(middle) > 1e-9 ? unit(middle) : cones[0].axis;
  const angle = cones.reduce((most, cone) => Math.max(most, angleBetween(axis, cone.axis) + cone.angle), NARROWEST);
  return { axis, angle: Math.min(Math.PI, angle) };
}

/** Halves the neediest loose aim until all are tight, or there are enough. */
export function aimsAt(dimension: number, spots: readonly Spot[]): Aim[] {
  const aims = spots.length > 0 ? [aimAround(dimension, spots)] : [];
  while (aims.length < MOST_AIMS && aims.some(({ isTight }) => !isTight)) {
    const loosest = leastBy(aims, ({ need, isTight }) => (isTight ? 1 : -need));
    const halves = halvesOf(loosest.spots).map((half) => aimAround(dimension, half));
    aims.splice(aims.indexOf(loosest), 1, ...halves);
  }
  return aims;
}

function aimAround(dimension: number, spots: readonly Spot[]): Aim {
  const { axis, angle } = coneAround(spots);
  const brightness = extent(spots.map((spot) => spot.brightness))[1];
  const moment = (power: number): number =>
    sum(spots.map((spot) => spot.brightness ** power * solidAngle(dimension, spot.angle)));
  const whole = solidAngle(dimension, angle);
  const isTight = spots.length === 1 || whole * brightness ** 2 < 2 * moment(2);
  return { axis, angle, brightness, potential: moment(1), need: Math.sqrt(whole * moment(2)), spots, isTight };
}

/** Across the middle of their widest extent. */
function halvesOf(spots: readonly Spot[]): Spot[][] {
  const extents = range(3).map((along) => extent(spots.map(({ axis }) => axis[along])));
  const widest = leastBy(range(3), (along) => extents[along][0] - extents[along][1]);
  const isLow = ({ axis }: Spot): boolean => axis[widest] < sum(extents[widest]) / 2;
  const halves = [spots.filter(isLow), spots.filter((spot) => !isLow(spot))];
  return halves.every(({ length }) => length > 0)
    ? halves
    : [spots.slice(0, spots.length >> 1), spots.slice(spots.length >> 1)];
}
