// Discrete ordinates with linear discontinuous elements, in AssemblyScript.
//
// Along a direction Ω the intensity obeys Ω·∇I + β I = β S. In each cell it is a linear function, which need not join
// those of its neighbours. For every linear function v, Galerkin's method asks that
//
//     ∫ v (Ω·∇I + β I − β S) dV + Σ |Ω·n| ∫ v (I − I upwind) dA = 0
//
// where the sum is over the sides by which Ω enters. So a cell can be solved once those upwind of it are.
//
// As cells grow optically thick, the sum forces the functions to join. Triangles and tetrahedra can do that and still
// follow any smooth field. Quadrilaterals and bricks cannot: they lock, and diffusion comes out wrong (Adams, Nuclear
// Science and Engineering 137, 2001). So the part of a side's integral that comes from the slopes along it is weighted by
// 1 / (1 + τ²), with τ the cell's optical diagonal, and in the limit only the means over the sides must agree. That
// leaves the nonconforming element of Park and Sheen (SIAM Journal on Numerical Analysis 41, 2003), which converges.
// Walls are treated so for cells of any shape, since a face's radiosity has no slope. Conservation is untouched, and a
// linear intensity is still exact.
//
// It is compiled twice: with IN_SPACE for three dimensions, and without for fewer.
export { placeCells, placeFaces, placePairs } from "./memory.as";
export { placeLattice, sweepLattice } from "./lattice.as";
export { placeSides, tallyPair, visitCells } from "./cells.as";

/** The first byte that the caller may use. */
export const FREE: usize = (__heap_base + 63) & ~63;
