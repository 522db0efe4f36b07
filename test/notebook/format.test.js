import { join } from "node:path";
import { expect, test } from "vitest";
import { readNotebook, writeNotebook } from "../../lib/notebook/format.js";
import { sourceOf } from "../../lib/notebook/source.js";
import { code, markdown, notebookOf, runTo, temporaryFolder } from "./notebooks.js";

const read = (content) => readNotebook(join(temporaryFolder({ "a.ipynb": content }), "a.ipynb"));
const sample = JSON.stringify(notebookOf([markdown(["Émission\r\n", "σT⁴"])]));
const utf16 = (text) => Buffer.from(text, "utf16le");

test.for([
  ["UTF-8", sample],
  ["UTF-8 with a mark", `\ufeff${sample}`],
  ["UTF-16LE", utf16(sample)],
  ["UTF-16LE with a mark", utf16(`\ufeff${sample}`)],
  ["UTF-16BE", utf16(sample).swap16()],
  ["UTF-16BE with a mark", utf16(`\ufeff${sample}`).swap16()],
])("reads %s", async ([, content]) => {
  expect(sourceOf((await read(content)).cells[0])).toBe("Émission\nσT⁴");
});

test.for([
  ["an empty file", "", "not JSON"],
  ["broken JSON", '{\n"cells": [],\n<<<<<<< HEAD', "not JSON at line 3"],
  ["a legacy code page", Buffer.from(sample, "latin1"), "not valid UTF-8 text. Save it as UTF-8"],
  ["a number", "7", "the notebook must be Object, got 7"],
  ["an old format", { nbformat: 3, worksheets: [] }, "nbformat must be 4, got 3"],
  ["no cells", { nbformat: 4, nbformat_minor: 5 }, "cells is missing"],
  ["an unknown kind of cell", notebookOf(["1", { cell_type: "sql" }]), /cell 2: cell_type must be .*got "sql"/],
  ["a source that is no text", notebookOf([code(5)]), "cell 1: source must be text or a list of lines, got 5"],
  ["another language", notebookOf([], { kernelspec: { language: "python" } }), 'must be TypeScript, got "python"'],
])("refuses %s", async ([, content, message]) => {
  const reading = read(content.nbformat ? JSON.stringify(content) : content);
  await expect(reading).rejects.toMatchObject({ name: "HohlraumError", code: "invalid-notebook" });
  await expect(reading).rejects.toThrow(message);
});

test("a run keeps ids and metadata, and replaces outputs and counts", async () => {
  const stale = { ...code(["1 +\n", "1"], { collapsed: true }), execution_count: 9, outputs: [{ output_type: "x" }] };
  const notebook = notebookOf([markdown("Text"), stale, " "], { authors: [{ name: "Planck" }] });
  const written = JSON.parse(await runTo("out.ipynb", [], { "in.ipynb": JSON.stringify(notebook) }));
  const result = { output_type: "execute_result", execution_count: 1, data: { "text/plain": "2" }, metadata: {} };
  Object.assign(notebook.cells[1], { execution_count: 1, outputs: [result] });
  expect(written).toEqual(notebook);
});

test("missing and repeated ids are replaced", () => {
  const notebook = notebookOf(["same", "same", undefined].map((id) => markdown("", { id })));
  const ids = JSON.parse(writeNotebook(notebook, new Map())).cells.map(({ id }) => id);
  expect(ids[0]).toBe("same");
  expect(new Set(ids.filter(Boolean)).size).toBe(3);
});
