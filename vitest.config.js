import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const integration = "test/integration/**/*.test.js";

/** These files are short, but run longest. If they started last, one core would finish them alone. */
const LONGEST = /\/(examples|reference|architecture|library|exported)\.test\.js$/;

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(LONGEST.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig({
  test: {
    // Node loads the built package itself, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
    // Most tests compute on one thread, so every core can take a file.
    maxWorkers: "100%",
    sequence: { sequencer: LongestFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        // Files share their process, so the engine compiles the library once. A test must undo what it changes globally.
        test: {
          name: "node",
          isolate: false,
          include: ["test/**/*.test.js"],
          exclude: [integration, "**/node_modules/**"],
        },
      },
      { extends: true, test: { name: "integration", include: [integration] } },
    ],
  },
});
