export type EnclosurePlots = any; export type ResultPlots = any;
export const enclosurePlots = (...a: any[]): any => ({}); export const resultPlots = enclosurePlots;
