import { readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { hohlraum, markdown, notebookOf, serving, temporaryFolder } from "./notebooks.js";

const NOTEBOOK = notebookOf(["1"], { authors: [{ name: "É" }] });

async function start() {
  const root = temporaryFolder({
    "class/a.ipynb": JSON.stringify(NOTEBOOK),
    "class/data/t.csv": "T",
    "class/.env": "SECRET",
    "class-other/secret.txt": "SECRET",
    "secret.png": "SECRET",
  });
  const path = join(root, "class/a.ipynb");
  const address = await serving(path);
  /** `fetch` would not send a Host of our choice, nor a path with "..". */
  const ask = (method, route, { query, body, headers } = {}) =>
    new Promise((resolve, reject) => {
      const search = new URLSearchParams({ token: address.searchParams.get("token"), ...query });
      const options = { host: address.hostname, port: address.port, method, path: `${route}?${search}`, headers };
      request(options, async (response) => resolve({ status: response.statusCode, body: await text(response) }))
        .on("error", reject)
        .end(body && JSON.stringify(body));
    });
  const { revision } = JSON.parse((await ask("GET", "/notebook")).body);
  return { root, path, address, ask, revision };
}

test("every route needs the token, the server's own Host, and no other Origin", async () => {
  const { address, ask, path, revision } = await start();
  expect(address.hostname).toBe("127.0.0.1");
  const query = { revision, question: "bytes", path: "data/t.csv" };
  const strangers = [
    { query: { ...query, token: "" } },
    { query: { ...query, token: "0".repeat(48) } },
    { query, headers: { Host: `rebound.example:${address.port}` } },
    { query, headers: { Origin: "http://other.example" } },
    { query, headers: { Origin: "http://127.0.0.1:1" } },
    { query, headers: { Origin: "null" } },
  ];
  const routes = [
    ["GET", "/"],
    ["GET", "/notebook"],
    ["GET", "/file"],
    ["POST", "/cells"],
    ["POST", "/copy"],
    ["PUT", "/notebook"],
  ];
  for (const [method, route] of routes) {
    const body = method === "GET" ? undefined : notebookOf(["2"]);
    for (const stranger of strangers) expect((await ask(method, route, { ...stranger, body })).status).toBe(403);
    expect(JSON.parse(readFileSync(path, "utf8"))).toEqual(NOTEBOOK);
    expect((await ask(method, route, { query, body, headers: { Origin: address.origin } })).status).toBe(200);
  }
});

test("nothing outside the folder or hidden in it is served, by any way", async () => {
  const { root, ask } = await start();
  symlinkSync("../class-other", join(root, "class/link"));
  symlinkSync(".env", join(root, "class/plain.txt"));
  const read = (path, question = "bytes") => ask("GET", "/file", { query: { question, path } });
  expect(await read("data/../data/t.csv")).toEqual({ status: 200, body: "T" });
  expect((await read("none\0.csv")).status).toBe(204);
  for (const path of [
    "../secret.png",
    "../none",
    "../class-other/secret.txt",
    join(root, "secret.png"),
    "link/secret.txt",
    "link",
    "..",
    ".env",
    "plain.txt",
  ]) {
    for (const question of ["bytes", "names", "kind", "module"])
      expect((await read(path, question)).status, path).toBe(403);
  }
  expect((await read(".", "names")).body).not.toContain(".env");
  expect((await ask("GET", "/../secret.png")).status).toBe(404);
  const { body } = await ask("POST", "/cells", { body: notebookOf([markdown("![](../secret.png)")]) });
  expect(body).toContain("leads outside");
});

test("a save keeps what Jupyter needs, and leaves no other file", async () => {
  const { ask, path, revision, root } = await start();
  const edited = { ...NOTEBOOK, cells: [...NOTEBOOK.cells, markdown(["σ\n", "T"], { id: "new" })] };
  const saved = await ask("PUT", "/notebook", { query: { revision }, body: edited });
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual(edited);
  expect(JSON.parse((await ask("GET", "/notebook")).body).revision).toBe(JSON.parse(saved.body).revision);
  const broken = await ask("PUT", "/notebook", { query: JSON.parse(saved.body), body: { ...edited, cells: [{}] } });
  expect([broken.status, JSON.parse(readFileSync(path, "utf8"))]).toEqual([400, edited]);
  expect(readdirSync(join(root, "class")).sort()).toEqual([".env", "a.ipynb", "data"]);
});

test("a change on the disk is never overwritten, and neither is a copy", async () => {
  const { ask, path, revision, root } = await start();
  const save = () => ask("PUT", "/notebook", { query: { revision }, body: notebookOf(["3"]) });
  const theirs = JSON.stringify(NOTEBOOK).replace('"1"', '"2"');
  writeFileSync(path, theirs);
  expect([(await save()).status, readFileSync(path, "utf8")]).toEqual([409, theirs]);
  rmSync(path);
  expect((await save()).body).toContain("removed");
  for (const source of ["4", "5"]) await ask("POST", "/copy", { body: notebookOf([source]) });
  const copies = [1, 2].map((count) => JSON.parse(readFileSync(join(root, `class/a-copy-${count}.ipynb`), "utf8")));
  expect(copies.map(({ cells }) => cells[0].source)).toEqual(["4", "5"]);
});

test("of several pages that save the same revision at once, one succeeds", async () => {
  const { ask, path, revision } = await start();
  const replies = await Promise.all(
    ["a", "b", "c", "d"].map((source) => ask("PUT", "/notebook", { query: { revision }, body: notebookOf([source]) })),
  );
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
  expect(JSON.parse(readFileSync(path, "utf8")).cells[0].source).toBe(
    "abcd"[replies.findIndex(({ status }) => status === 200)],
  );
});

test("a missing notebook, a bad port and a port in use are refused", async () => {
  const { path, address } = await start();
  expect((await hohlraum(["serve", `${path}x`])).stderr).toContain("Cannot read");
  expect((await hohlraum(["serve", path, "--port", "80a"])).stderr).toContain("--port must be a whole number");
  expect((await hohlraum(["serve", path, "--port", address.port])).stderr).toContain("Choose another");
});
