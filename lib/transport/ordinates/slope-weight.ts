/**
 * The weight of the slopes along a side, given the square of the cell's optical thickness: see kernel/sweep.as.ts.
 * It is compiled into that kernel, so it keeps to what AssemblyScript shares with TypeScript.
 */
export function slopeWeight(thicknessSquared: number): number {
  return 1 / (1 + thicknessSquared);
}
