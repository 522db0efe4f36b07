// What readGeometry() gives: walls and regions that can be regrouped before an enclosure starts from them.
import * as v from "valibot";
import { HohlraumError } from "../core/errors.js";
import { formatPoint } from "../core/words.js";
import { Displayable } from "../display/displayable.js";
import type { MimeBundle } from "../display/protocol.js";
import type { Imported } from "../formats/geometry/read.js";
import { boundsCells, measureFace, regionVolumes, regrouped, wallAreas } from "../formats/geometry/walls.js";
import type { ImportedShape } from "../geometry/drawing.js";
import type { Point } from "../geometry/vector.js";
import { checked, name as anyName, show } from "./checking.js";
import { pictureImported, summariseImported } from "./imported-summary.js";
import { emptyModel, type Model } from "./model.js";
import { indexOfName } from "./settings.js";
import { ownName } from "./steps/shapes.js";

export interface ImportedWall {
  readonly name: string;
  /** Of one side: m², or m² for each m of depth in 2-D. */
  readonly area: number;
  /** Where the file gives one. It holds until `.wall()` sets another. */
  readonly emissivity?: number;
}

export interface ImportedRegion {
  readonly name: string;
  /** m³, or m³ for each m of depth in 2-D. */
  readonly volume: number;
}

export interface ImportedFace {
  /** m */
  readonly centre: Point;
  /** The unit vector out of its front: into the cells if there are any, and otherwise as the file has it. */
  readonly normal: Point;
  readonly area: number;
  /** The wall that it is in so far. */
  readonly wall: string;
}

export type FaceTest = (face: ImportedFace) => boolean;

const TEST = v.custom<(face: ImportedFace) => unknown>(
  (input) => typeof input === "function",
  "a function such as ({ centre, normal }) => normal[2] > 0.9",
);

/** A geometry from a file. Each step returns a new one, and leaves this one as it is. */
export class ImportedGeometry extends Displayable {
  readonly dimension: 2 | 3;
  /** m, along each axis. */
  readonly size: readonly number[];
  readonly walls: readonly ImportedWall[];
  /** Those of the file's cells. A file of surfaces has none. */
  readonly regions: readonly ImportedRegion[];
  /** What was repaired or assumed in reading. */
  readonly notes: readonly string[];
  /** @internal Every enclosure that starts from it shares this, and so the work that was done for it. */
  readonly model: Model;
  readonly #imported: Imported;

  /** @internal */
  constructor(imported: Imported) {
    super();
    const { shape, emissivities } = (this.#imported = imported);
    const [areas, volumes] = [wallAreas(shape), regionVolumes(shape)];
    const finishOf = (name: string): { emissivity?: number } =>
      emissivities.has(name) ? { emissivity: emissivities.get(name) } : {};
    this.dimension = shape.dimension;
    this.size = Object.freeze([...imported.size]);
    this.walls = Object.freeze(
      shape.walls.names.map((name, i) => Object.freeze({ name, area: areas[i], ...finishOf(name) })),
    );
    this.regions = Object.freeze(shape.cells.names.map((name, i) => Object.freeze({ name, volume: volumes[i] })));
    this.notes = Object.freeze([...imported.notes]);
    const empty = emptyModel();
    const finished = shape.walls.names.filter((name) => emissivities.has(name));
    const walls = new Map(finished.map((name) => [name, { front: finishOf(name), back: finishOf(name) }]));
    this.model = { ...empty, walls, drawing: { ...empty.drawing, imported: shape } };
  }

  /** Moves each face that passes the test to the wall `name`, which may be new. A wall that loses all its faces is gone. */
  split(name: string, test: FaceTest): ImportedGeometry {
    const place = `geometry.split("${this.#wallName(name, "geometry.split()", "the first argument")}")`;
    const passes = checked(TEST, test, place, "the second argument");
    const { shape } = this.#imported;
    const moved = Array.from(shape.walls.group, (wall, face) => {
      const verdict = passes({ ...measureFace(shape, face), wall: shape.walls.names[wall] });
      if (typeof verdict === "boolean") return verdict;
      throw new HohlraumError(
        "invalid-option",
        `${place}: the test must give true or false, but gave ${show(verdict)}.`,
      );
    });
    if (moved.includes(true)) return this.#withWall(name, [...shape.walls.names, name], (face) => moved[face]);
    const { centre, normal } = measureFace(shape, 0);
    const example = `one has the centre ${formatPoint(centre)} and the normal ${formatPoint(normal)}`;
    throw new HohlraumError(
      "invalid-option",
      `${place}: no face passes the test. Positions are in metres: ${example}.`,
    );
  }

  /** Renames a wall or a region. If another already has the new name, they become one. */
  rename(from: string, to: string): ImportedGeometry {
    checked(anyName, from, "geometry.rename()", "the first argument");
    const { walls, cells } = this.#imported.shape;
    const renamed = (name: string): string => (name === from ? to : name);
    if (!cells.names.includes(from)) {
      const wall = indexOfName("wall", from, [...this.walls, ...this.regions]);
      this.#wallName(to, "geometry.rename()", "the second argument");
      return this.#withWall(to, walls.names.map(renamed), (face) => walls.group[face] === wall);
    }
    checkFree(
      checked(ownName, to, "geometry.rename()", "the second argument"),
      walls.names,
      "geometry.rename()",
      "wall",
    );
    return this.#with({
      cells: regrouped(cells, cells.names.map(renamed), (cell) => renamed(cells.names[cells.group[cell]])),
    });
  }

  /** Takes a wall away: one that only marks where two regions meet, or a lid that should be open. */
  remove(name: string): ImportedGeometry {
    const { shape } = this.#imported;
    const wall = indexOfName("wall", checked(anyName, name, "geometry.remove()", "the argument"), this.walls);
    if (this.walls.length === 1 || boundsCells(shape, wall)) {
      const fault = this.walls.length === 1 ? "it is the only wall" : "it is part of the boundary of the cells";
      const remedy = "To let radiation out there, give the wall { opening: true, temperature }.";
      throw new HohlraumError("invalid-geometry", `geometry.remove("${name}"): ${fault}. ${remedy}`);
    }
    const { names, group } = shape.walls;
    return this.#with({
      walls: regrouped(shape.walls, names, (face) => (group[face] === wall ? undefined : names[group[face]])),
    });
  }

  override toString(): string {
    return summariseImported(this, this.#imported.shape);
  }

  /** @internal */
  protected override richForms(): Omit<MimeBundle, "text/plain"> {
    return pictureImported(this.toString(), this.model, this.#imported.shape);
  }

  #wallName(name: unknown, place: string, subject: string): string {
    return checkFree(checked(ownName, name, place, subject), this.#imported.shape.cells.names, place, "region");
  }

  /** A wall keeps the emissivity of its faces only if they agree. */
  #withWall(name: string, order: readonly string[], isMoved: (face: number) => boolean): ImportedGeometry {
    const { shape, emissivities } = this.#imported;
    const { names, group } = shape.walls;
    const nameOf = (face: number): string => (isMoved(face) ? name : names[group[face]]);
    const sources = group.filter((_, face) => nameOf(face) === name);
    const [emissivity, ...others] = new Set(Array.from(sources, (wall) => emissivities.get(names[wall])));
    const kept = new Map([...emissivities].filter(([wall]) => wall !== name));
    if (emissivity !== undefined && others.length === 0) kept.set(name, emissivity);
    const notes =
      others.length > 0
        ? [`The faces of "${name}" differ in emissivity, so it is black until .wall() gives it one.`]
        : [];
    return this.#with(
      { walls: regrouped(shape.walls, order, nameOf) },
      { emissivities: kept, notes: [...this.notes, ...notes] },
    );
  }

  #with(change: Partial<ImportedShape>, rest: Partial<Imported> = {}): ImportedGeometry {
    return new ImportedGeometry({ ...this.#imported, ...rest, shape: { ...this.#imported.shape, ...change } });
  }
}

function checkFree(name: string, taken: readonly string[], place: string, kind: string): string {
  if (!taken.includes(name)) return name;
  throw new HohlraumError("invalid-option", `${place}: "${name}" is the name of a ${kind}. Choose another.`);
}
