// The public API. Whatever is exported here is a promise to users.
export { arc, circle } from "./api/curves.js";
export { enclosure } from "./api/enclosure.js";
export { readExchangeFactors } from "./api/factor-files.js";
export { HohlraumError } from "./core/errors.js";
export { toDanfo } from "./display/danfo.js";
export { saveTable } from "./display/table-export.js";
export { STEFAN_BOLTZMANN } from "./physics/black-body.js";
export { materials } from "./physics/materials.js";

export type { Enclosure } from "./api/enclosure.js";
export type * from "./api/options.js";
export type { ProfilePlotOptions, Quantity, RayPlotOptions } from "./api/plots.js";
export type { Result } from "./api/result.js";
export type { StoredFactors } from "./api/stored-factors.js";
export type { Study, StudyOptions, StudyPlotOptions } from "./api/study.js";
export type { WallResult } from "./api/wall-result.js";
export type { ErrorCode, Warning, WarningCode } from "./core/errors.js";
export type { Progress } from "./core/job.js";
export type { Table } from "./display/table.js";
export type { CsvOptions } from "./formats/csv-writing.js";
export type { FactorSettings } from "./formats/factor-settings.js";
export type { Side } from "./geometry/geometry.js";
export type { Point } from "./geometry/vector.js";
export type { FieldOptions, Figure, FigureOptions } from "./plot/figure.js";
export type { RegionResult } from "./result/balance.js";
export type { MediumProbe, WallProbe } from "./result/probes.js";
