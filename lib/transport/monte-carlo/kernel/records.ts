// The records that the kernel reads and layout.ts and space-layout.ts write. Sizes and places are in bytes.

/** Each side of a polygon, and each polyhedron, begins with its tile: the coefficients in 1/m, the asymmetry, and its index. */
export const TILE_STOPPING = 0;
export const TILE_TURNING = 8;
export const TILE_ASYMMETRY = 16;
export const TILE_INDEX = 24;

/** In space, the tile of a ray that has no cells to cross, or only transparent ones. */
export const EMPTY = -1;

/** A side of a polygon, as a ray leaves by it. */
export const SIDE_BYTES = 128;
/** The tile beyond, or ~border. */
export const SIDE_BEYOND = 28;
/** x and y of its start; x and y of the vector to its end; the cross product of the two, and then 0. */
export const SIDE_START = 32;
export const SIDE_VECTOR = 48;
export const SIDE_CROSS = 64;
/** The x, and then the y, of the next two corners round the tile beyond. */
export const SIDE_AHEAD = 80;
/** Four addresses: the side that a ray takes next, by which of those corners lie on its right; or 0, for no side yet. */
export const SIDE_EXITS = 112;

/** A polyhedron: the address at which it ends, and then its sides two by two. */
export const POLYHEDRON_END = 28;
export const POLYHEDRON_SIDES = 32;
/** Two sides: both x of their outward normals, both y, both z and both n·x; then 8 bytes each for a polyhedron's address or ~face. */
export const PAIR_BYTES = 80;
export const PAIR_BEYOND = 64;

/** A face: x, y and z of its normal, and n·x on it; its specular reflectivity; and the tile in front of it. */
export const FACE_BYTES = 96;
export const FACE_NORMAL = 0;
export const FACE_MIRROR = 32;
export const FACE_TILE = 40;
/** In a plane: its start, and the vector to its end. */
export const FACE_START = 48;
export const FACE_VECTOR = 64;
/** In space: the face that is the other half of its cell's warped side, or −1; its centre; the addresses at which its edges begin and end. */
export const FACE_OTHER_HALF = 44;
export const FACE_CENTRE = 48;
export const FACE_EDGES = 72;
/** The number of the space that it radiates into. */
export const FACE_SPACE = 80;

/** An edge of a face in space: the unit vector n across it into the face, and n·x on it. */
export const EDGE_BYTES = 32;

/** A fork of the hierarchy: both least x of its two boxes, both least y and z, the greatest likewise; then two branches. */
export const FORK_BYTES = 112;
export const FORK_BRANCHES = 96;
/** A branch: the address of a fork and then 0, or the addresses at which a list of faces begins and ends. */
export const BRANCH_BYTES = 8;

/** What rays start from in space: the apex of a cell, its tile, and then triangles. */
export const SOURCE_TILE = 24;
export const SOURCE_PIECES = 32;
/** A triangle: the shares of the whole at which it begins and ends, a corner, and the two sides that lead on from there. */
export const PIECE_BYTES = 88;
export const PIECE_LOW = 0;
export const PIECE_HIGH = 8;
export const PIECE_CORNER = 16;
export const PIECE_FIRST = 40;
export const PIECE_SECOND = 64;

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
