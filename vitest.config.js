import { configDefaults, defineConfig } from "vitest/config";

const SLOW = "test/**/*.slow.test.js";

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "slow" ? SLOW : "test/**/*.test.js"],
    exclude: [...configDefaults.exclude, ...(mode === "slow" ? [] : [SLOW])],
    // The default leaves one core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    // Compiling the source takes longer than most test files do.
    experimental: { fsModuleCache: true },
    // Only a guard against hangs: speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));
