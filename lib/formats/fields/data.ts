// What the readers of fields find.
import type { Support } from "../../mesh/mapping/cloud.js";

/** The values of one field at the sites of a support. Lengths are in metres. */
export interface FieldData {
  readonly support: Support;
  /** Those that the file does not give as numbers are NaN. */
  readonly values: Float64Array;
  /** The axes that the file has no coordinate for. The field does not vary along them. */
  readonly absentAxes: readonly number[];
  /** Where a value stands in the file, for a message. */
  placeOf(site: number): string;
  /** What the file has in place of its first bad number, if that is known. */
  readonly badText?: string | undefined;
}

export interface FieldFile {
  /** Such as "1,000 cells". */
  readonly contents: string;
  /** By name, the data for cells or for the faces of walls. Each is prepared when it is first asked for. */
  readonly fields: ReadonlyMap<string, (target: "cell" | "face") => FieldData>;
}
