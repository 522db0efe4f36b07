import { expect, test } from "vitest";
import { hostParts } from "../../lib/compute/parts.js";
import { ROOT, spawned } from "../notebook/notebooks.js";
import { hotFloor, loop } from "../support/common.js";

test.each([
  ["tracks", hotFloor().medium({ absorption: 1 }).mesh({ cells: 150 })],
  [
    "exact factors",
    hotFloor()
      .wall("billet", { points: loop(0.2, 0.2, 0.5, 0.4), heatFlux: 0 })
      .mesh({ size: 0.06, grading: 20 }),
  ],
])("%s give the same digits on any number of threads", async (_, model) => {
  const [alone, shared] = [await model.trace({ threads: 1 }).solve(), await model.trace({ threads: 3 }).solve()];
  expect(alone.method.settings.threads).toBe(1);
  expect(shared.method.settings.threads).toBe(3);
  expect(shared.faces.incidentFlux).toEqual(alone.faces.incidentFlux);
});

test("small work stays on the calling thread", async () => {
  const result = await hotFloor().medium({ absorption: 1 }).mesh({ cells: 20 }).trace({ threads: 4 }).solve();
  expect(result.method.settings.threads).toBe(1);
});

test("a part that fails answers with its error, and a released one is gone", () => {
  const handle = hostParts([
    { name: "root", create: (scale) => (x) => (x < 0 ? x.toFixed(-1) : scale * Math.sqrt(x)) },
  ]);
  handle({ type: "create", part: 7, kind: "root", setup: 10 });
  expect(handle({ type: "ask", part: 7, request: 4 })).toEqual({ reply: 20 });
  expect(handle({ type: "ask", part: 7, request: -4 }).error).toBeInstanceOf(RangeError);
  handle({ type: "release", part: 7 });
  expect(handle({ type: "ask", part: 7, request: 4 }).error.message).toMatch(/no part 7/);
});

const script = (body) => `
  import { enclosure } from "hohlraum";
  const model = enclosure().rectangle({ width: 1, height: 1 }).wall(["left", "right", "top"], { temperature: 0 })
    .wall("bottom", { temperature: 1000 }).medium({ absorption: 1 }).mesh({ cells: 110 }).trace({ threads: 2 });
  ${body}`;
const run = (body) =>
  spawned(process.execPath, ["--input-type=module", "-e", script(body)], { cwd: ROOT, timeout: 60_000 });

test("a script that used threads ends by itself, and writes no progress to a pipe", async () => {
  expect(await run("console.log((await model.solve()).method.settings.threads);")).toEqual({
    status: 0,
    stdout: "2\n",
    stderr: "",
  });
});

test.skipIf(process.platform === "win32")(
  "an interrupt ends a script, but only the work where the host listens for it",
  async () => {
    const solve = 'await model.solve({ onProgress: () => process.kill(process.pid, "SIGINT") })';
    expect((await run(solve)).status).toBe("SIGINT");
    const hosted = await run(`process.on("SIGINT", () => {}); ${solve}.catch((error) => console.log(error.code));`);
    expect(hosted).toMatchObject({ status: 0, stdout: "interrupted\n" });
  },
);

test("threads that hold nothing end, and new ones start when needed", async () => {
  const body = `
    const clear = (cells) => model.medium({ absorption: 0 }).mesh({ cells: [cells, 2] }).solve();
    const workers = () => process.report.getReport().workers.length;
    await clear(600);
    console.log(workers());
    await new Promise((wake) => setTimeout(wake, 5000));
    console.log(workers(), (await clear(601)).method.settings.threads);`;
  expect((await run(body)).stdout).toBe("2\n0 2\n");
});
