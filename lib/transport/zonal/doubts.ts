import type { Warning } from "../../core/errors.js";
export function thickCells(...a: any[]): Warning[] { return []; }
export function rayEffects(mesh: any, basis: any, az: number, all: Float64Array, half: Float64Array): Warning[] { (globalThis as any).dbg = {mesh,basis,az,all,half}; return []; }
