import { defineConfig } from "vitest/config";

const integration = "test/integration/**/*.test.js";

export default defineConfig({
  test: {
    // Node loads the built package itself, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
    // Most tests compute on one thread, so every core can take a file.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: "node", include: ["test/**/*.test.js"], exclude: [integration, "**/node_modules/**"] },
      },
      { extends: true, test: { name: "integration", include: [integration] } },
    ],
  },
});
