// From a place in the coarse terrain to the mesh, and back.
import {
  GRID_BINS,
  GRID_COLUMNS,
  GRID_DENSITY,
  GRID_LOWER,
  GRID_ROWS,
  LINK_BYTES,
  LINK_END,
  LINK_FACE,
  SIDE_BYTES,
  SIDE_CROSS,
  SIDE_VECTOR,
} from "./records";
import { borders, cellGrid, cells, listed, tileGrid, tiles } from "./scene.as";

/** The face at a share of the way along a border. */
export function faceAt(border: i32, share: f64): i32 {
  if (!borders) return border;
  let link = listed(borders, border);
  for (let count = <i32>(listed(borders, border + 1) - link) / LINK_BYTES; count > 1;) {
    const half = count >> 1;
    link = select<usize>(link + LINK_BYTES * half, link, load<f64>(link + LINK_BYTES * (half - 1), LINK_END) < share);
    count -= half;
  }
  return load<i32>(link, LINK_FACE);
}

export function cellAt(x: f64, y: f64, tile: i32): i32 {
  return borders ? polygonAt(cellGrid, cells, x, y) : tile;
}

export function tileAt(x: f64, y: f64, cell: i32): i32 {
  return borders ? polygonAt(tileGrid, tiles, x, y) : cell;
}

/** A point that rounding has put just outside every polygon goes to the nearest in its bin. */
function polygonAt(grid: usize, polygons: usize, x: f64, y: f64): i32 {
  const columns = load<i32>(grid, GRID_COLUMNS);
  const column = binAlong(grid, x - load<f64>(grid, GRID_LOWER), columns);
  const bin = column + columns * binAlong(grid, y - load<f64>(grid, GRID_LOWER + 8), load<i32>(grid, GRID_ROWS));
  const end = listed(grid + GRID_BINS, bin + 1);
  let nearest = 0;
  let deepest = -Infinity;
  for (let entry = listed(grid + GRID_BINS, bin); entry < end && deepest < 0; entry += 4) {
    const depth = depthWithin(polygons, load<i32>(entry), x, y);
    if (depth > deepest) nearest = load<i32>(entry);
    deepest = Math.max(deepest, depth);
  }
  return nearest;
}

function binAlong(grid: usize, distance: f64, count: i32): i32 {
  return max(0, min(count - 1, <i32>(distance * load<f64>(grid, GRID_DENSITY))));
}

/** Negative outside the polygon, and the more so the further out. */
function depthWithin(polygons: usize, polygon: i32, x: f64, y: f64): f64 {
  let least = f64x2.splat(Infinity);
  for (let side = listed(polygons, polygon); side < listed(polygons, polygon + 1); side += SIDE_BYTES) {
    const left = load<f64>(side, SIDE_CROSS) + y * load<f64>(side, SIDE_VECTOR) - x * load<f64>(side, SIDE_VECTOR + 8);
    least = f64x2.pmin(least, f64x2.splat(left));
  }
  return f64x2.extract_lane(least, 0);
}
