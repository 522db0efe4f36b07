// Where the scene lies in memory; records.ts describes its parts.
import { FACE_BYTES } from "./records";

export const isSpace = isDefined(IN_SPACE);
export let isSlab = false;
/** Whether rays end whole, and whether any tile scatters anisotropically. */
export let isAnalogue = false;
export let isTurning = false;
export let faceCount = 0;

export function describe(slab: bool, analogue: bool, turning: bool, count: i32): void {
  isSlab = slab;
  isAnalogue = analogue;
  isTurning = turning;
  faceCount = count;
}

/** For each tile and for each cell, the address of its first side, with one more at the end. As a rule they are the same. */
export let tiles: usize = 0;
export let cells: usize = 0;
/** Where the tiles are not the cells: for each border the address of its first link, and a grid over each kind. */
export let borders: usize = 0;
export let tileGrid: usize = 0;
export let cellGrid: usize = 0;
export let cellSizes: usize = 0;
/** What each face, and then each cell, has stopped. */
export let scores: usize = 0;
let faces: usize = 0;

export function placeMesh(toCells: usize, toSizes: usize, toFaces: usize, toScores: usize): void {
  cells = toCells;
  cellSizes = toSizes;
  faces = toFaces;
  scores = toScores;
}

export function placeTerrain(toTiles: usize, toBorders: usize, toTileGrid: usize, toCellGrid: usize): void {
  tiles = toTiles;
  borders = toBorders;
  tileGrid = toTileGrid;
  cellGrid = toCellGrid;
}

/** In space: the hierarchy's first fork, the cells' centres, and what rays start from. */
export let root: usize = 0;
export let centres: usize = 0;
export let source: usize = 0;
/** How far in metres the corners of faces may lie off their planes. */
export let margin: f64 = 0;

export function placeSpace(toRoot: usize, toCentres: usize, toSource: usize, toMargin: f64): void {
  root = toRoot;
  centres = toCentres;
  source = toSource;
  margin = toMargin;
}

/** The address at an index of a list of them. */
export function listed(list: usize, index: i32): usize {
  return load<usize>(list + 4 * index);
}

export function faceRecord(face: i32): usize {
  return faces + FACE_BYTES * face;
}

export function score(element: i32, amount: f64): void {
  store<f64>(scores + 8 * element, load<f64>(scores + 8 * element) + amount);
}
