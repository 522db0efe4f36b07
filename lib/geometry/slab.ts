import { HohlraumError } from "../core/errors.js";
import { formatNumber } from "../core/words.js";
import type { Drawing, DrawnWall } from "./drawing.js";
import { DEFAULT_REGION, type SlabGeometry } from "./geometry.js";

/** Two infinite plates, and the shields drawn between them. */
export function slabGeometry(thickness: number, drawing: Drawing): SlabGeometry {
  const tolerance = 1e-9 * thickness;
  const shields = drawing.walls.map((wall) => ({ name: wall.name, position: shieldPosition(wall, thickness) }));
  const planes = [
    { name: "left", position: 0 },
    ...shields.sort((a, b) => a.position - b.position),
    { name: "right", position: thickness },
  ];
  planes.slice(1).forEach(({ name, position }, i) => {
    if (position - planes[i].position > tolerance) return;
    const place = `Walls "${planes[i].name}" and "${name}" overlap at x = ${formatNumber(position)}`;
    throw new HohlraumError("invalid-geometry", `${place}. Move one of them, or leave it out.`);
  });

  const names = [...new Set(planes.map(({ name }) => name))];
  const walls = names.map((name) => ({
    name,
    area: planes.filter((plane) => plane.name === name).length,
    twoSided: shields.some((shield) => shield.name === name),
  }));
  for (const { name, twoSided } of walls) {
    const orientation = drawing.orientations.get(name);
    if (orientation?.facing !== "outward" && (orientation?.twoSided ?? twoSided) === twoSided) continue;
    const rule = "In a slab the plates face inward and shields are two-sided. Leave out facing and twoSided.";
    throw new HohlraumError("invalid-geometry", `Wall "${name}" cannot be turned. ${rule}`);
  }
  return {
    dimension: 1,
    origin: [0],
    bounds: { lower: [0], upper: [thickness] },
    tolerance,
    walls,
    regions: [{ name: DEFAULT_REGION, volume: thickness }],
    isOpen: false,
    planes: planes.map(({ name, position }) => ({ position, wall: names.indexOf(name) })),
  };
}

function shieldPosition({ name, points }: DrawnWall, thickness: number): number {
  const [position] = points[0];
  if (points.length === 1 && points[0].length === 1 && position > 0 && position < thickness) return position;
  throw new HohlraumError(
    "invalid-geometry",
    `Wall "${name}" has points ${JSON.stringify(points)}. In a slab a drawn wall is a shield between the plates: ` +
      `give points: [[x]], with x between 0 and ${formatNumber(thickness)}.`,
  );
}
