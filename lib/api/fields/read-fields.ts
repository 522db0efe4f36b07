// readFields(), and its options.
import * as v from "valibot";
import { HohlraumError } from "../../core/errors.js";
import type { Job } from "../../core/job.js";
import { supervised } from "../../display/progress.js";
import { loadSplitter } from "../../formats/csv-reading.js";
import { readCsvFields, type TableRequest } from "../../formats/fields/csv.js";
import type { FieldFile } from "../../formats/fields/data.js";
import { readVtuFields } from "../../formats/fields/vtu.js";
import { Cursor } from "../../formats/geometry/cursor.js";
import { asUtf8, FORMATS } from "../../formats/geometry/formats.js";
import { metresIn, type LengthUnit } from "../../formats/geometry/read.js";
import { loadBytes } from "../../formats/load-bytes.js";
import { checked, name, optionsOf } from "../checking.js";
import type { WorkOptions } from "../options.js";
import { checkedSource, UNIT } from "../read-geometry.js";
import { WORK } from "../steps/numerics.js";
import { ImportedFields } from "./imported-fields.js";

export interface ReadFieldsOptions extends WorkOptions {
  /** The unit of the file's lengths, by name or in metres. Defaults to what a column's name states, as "x [mm]" does, or to "m". */
  readonly unit?: LengthUnit | number;
  /** The columns of a CSV file that hold x, y and z, or the first of these. By default they are told by their names. */
  readonly coordinates?: readonly string[];
}

const PLACE = "readFields()";
const STAGE = "Reading the fields";
const COLUMNS = "a list of one to three names of columns";

const OPTIONS = optionsOf({
  unit: UNIT,
  coordinates: v.optional(v.pipe(v.array(name, COLUMNS), v.minLength(1, COLUMNS), v.maxLength(3, COLUMNS))),
  ...WORK,
});

/** Reads the results of a flow solver from a VTU or CSV file, by its path or its bytes. */
export async function readFields(
  source: string | ArrayBuffer | ArrayBufferView | Blob,
  options: ReadFieldsOptions = {},
): Promise<ImportedFields> {
  const pathOrBytes = await checkedSource(source, PLACE);
  const { unit, coordinates, ...supervision } = checked(OPTIONS, options, PLACE);
  const label = typeof pathOrBytes === "string" ? `"${pathOrBytes}"` : "The file of fields";
  const scale = unit === undefined ? undefined : metresIn(unit);
  return supervised(supervision, async (job) => {
    await job.checkpoint(STAGE, 0);
    const bytes = await loadBytes(pathOrBytes, label, "Export only the fields that are needed.", job);
    const file = await parse(bytes, { label, scale, coordinates }, job);
    if (file.fields.size > 0) return new ImportedFields(file, label);
    throw new HohlraumError("file", `${label} has positions, but no values. Export it with its fields.`);
  });
}

async function parse(bytes: Uint8Array, request: TableRequest, job: Job): Promise<FieldFile> {
  const { label, scale, coordinates } = request;
  const start = new TextDecoder().decode(asUtf8(bytes.subarray(0, 1 << 16)));
  if (FORMATS.vtk.signature.test(start))
    throw new HohlraumError(
      "unsupported",
      `${label} is a legacy VTK file, whose fields are not read. Save it as .vtu.`,
    );
  if (!FORMATS.vtu.signature.test(start)) return job.run(STAGE, readCsvFields(bytes, request, await loadSplitter()));
  if (!coordinates) return readVtuFields(new Cursor(asUtf8(bytes), label), scale ?? 1, job);
  throw new HohlraumError(
    "invalid-option",
    `${label}: coordinates picks columns of a CSV file, but this is VTK. Leave it out.`,
  );
}
