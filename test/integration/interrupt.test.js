import { expect, test } from "vitest";
import { executeCells, textOf } from "./jupyter.js";

const SETUP = `let turns = 0;
  const kept = "alive";
  const pause = (milliseconds: number) => new Promise((go) => setTimeout(go, milliseconds));
  async function spin() { await pause(1); console.log("begun"); for (;;) turns++; }`;

/** Whether the variables are there, and whether what was interrupted has really stopped. */
const CHECK = "await pause(50); const before = turns; await pause(100); [kept, turns === before].join()";

const begun = (source) => `console.log("begun"); ${source}`;

const STUCK = {
  "a loop": { source: begun("while (true) {}") },
  "a loop after an await": { source: "await spin()" },
  "a wait": { source: begun("await new Promise(() => {})") },
  "a loop of waits": { source: begun("for (;;) { await pause(5); turns++; }") },
  "a loop of settled promises": { source: begun("for (;;) { await null; turns++; }") },
  "a loop that catches errors": { source: begun("for (;;) try { turns++; await pause(5); } catch {}") },
  "code that is not the cell's": { source: begun('new Function("for (;;);")()') },
  "a loop, by a bare signal": { source: begun("while (true) {}"), signal: true },
  "a wait, by a bare signal": { source: `await pause(1); ${begun("await new Promise(() => {})")}`, signal: true },
};

test("an interrupt ends a cell, however it is stuck, and keeps the variables", async () => {
  const cells = Object.values(STUCK).flatMap((cell) => [{ ...cell, interruptOn: "begun" }, CHECK]);
  const [, ...results] = await executeCells([SETUP, ...cells]);
  for (const title of Object.keys(STUCK)) {
    const [stuck, check] = results.splice(0, 2);
    expect.soft(textOf(stuck.outputs), title).toMatch(/^begun\nHohlraumError: The cell was interrupted/);
    expect.soft(textOf(check.outputs), title).toBe("alive,true");
  }
});

test("long work hears of an interrupt through a SIGINT listener of its own", async () => {
  const work = `import { HohlraumError } from "hohlraum";
    let stopped = false;
    async function work() {
      await null;
      if (process.listenerCount("SIGINT") === 0) throw new Error("The kernel does not listen.");
      await new Promise((_, reject) => {
        process.once("SIGINT", () => { stopped = true; reject(new HohlraumError("interrupted", "Stopped.")); });
        console.log("begun");
      });
    }`;
  const [, stuck, after] = await executeCells([work, { source: "await work()", interruptOn: "begun" }, "stopped"]);
  expect(stuck.outputs.at(-1)).toMatchObject({ output_type: "error", ename: "HohlraumError" });
  expect(textOf(after.outputs)).toBe("true");
});

test("errors that nothing awaits are printed, and the kernel lives on", async () => {
  const [stray, after] = await executeCells([
    `const kept = 1;
     void Promise.reject(new Error("rejected"));
     setTimeout(() => { throw new Error("thrown"); });
     await new Promise((go) => setTimeout(go, 50));`,
    "kept",
  ]);
  expect(textOf(stray.outputs)).toBe("Uncaught Error: rejected\nUncaught Error: thrown\n");
  expect(textOf(after.outputs)).toBe("1");
});
