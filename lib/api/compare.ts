import * as v from "valibot";
import { checked } from "./checking.js";
import type { Comparison } from "./comparison/comparison.js";
import type { ComparedMethod, CompareOptions } from "./comparison/options.js";
import { Enclosure } from "./enclosure.js";

/** Solves a problem by several methods on one mesh, to show their differences and times. By default it takes all of them. */
export async function compare(
  model: Enclosure,
  options?: CompareOptions | readonly ComparedMethod[],
): Promise<Comparison> {
  const schema = v.instance(Enclosure, "an enclosure, before .solve()");
  return checked(schema, model, "compare()", "the first argument").compare(options);
}
