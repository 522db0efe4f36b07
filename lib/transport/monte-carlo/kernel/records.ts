// The records that the kernel reads and layout.ts writes. Sizes and places are in bytes.

/** A side of a polygon, as a ray leaves by it. */
export const SIDE_BYTES = 128;
/** x and y of its start; x and y of the vector to its end; the cross product of the two, and then 0. */
export const SIDE_START = 0;
export const SIDE_VECTOR = 16;
export const SIDE_CROSS = 32;
/** The x, and then the y, of the next two corners round the tile beyond. */
export const SIDE_AHEAD = 48;
/** Four addresses: the side that a ray takes next, by which of those corners lie on its right; or 0, for no side yet. */
export const SIDE_EXITS = 80;
/** The coefficients of its own tile in 1/m, and the asymmetry there. */
export const SIDE_STOPPING = 96;
export const SIDE_TURNING = 104;
export const SIDE_ASYMMETRY = 112;
/** 32-bit numbers: its own tile, and the tile beyond or ~border. */
export const SIDE_TILE = 120;
export const SIDE_BEYOND = 124;

/** A face: its start, the vector to its end, its normal, its specular reflectivity, and the tile in front of it. */
export const FACE_BYTES = 64;
export const FACE_START = 0;
export const FACE_VECTOR = 16;
export const FACE_NORMAL = 32;
export const FACE_MIRROR = 48;
export const FACE_TILE = 56;

/** A face along a border: the share of the border at which it ends, and its index. */
export const LINK_BYTES = 16;
export const LINK_END = 0;
export const LINK_FACE = 8;

/** A grid of bins: its lower corner, its bins in a metre, its columns and rows, and then where each bin's list starts. */
export const GRID_LOWER = 0;
export const GRID_DENSITY = 16;
export const GRID_COLUMNS = 24;
export const GRID_ROWS = 28;
export const GRID_BINS = 32;

/** The numbers of a ray that are Sobol's: enough for its start and its first scattering. */
export const DIMENSIONS = 8;
