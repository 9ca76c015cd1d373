import { defineConfig, type TestProjectInlineConfiguration } from "vitest/config";
import { flakyReporter } from "./test/support/flaky-reporter.ts";

/** The contract suite against one host. Its tests share a server, and each uses resources of its own. */
const contract = (host: string): TestProjectInlineConfiguration => ({
  extends: true,
  test: { name: host, include: ["test/contract/**/*.test.ts"], globalSetup: ["test/support/shared-server.ts"] },
});

export default defineConfig({
  test: {
    testTimeout: 240_000,
    hookTimeout: 240_000,
    // Real processes share two cores there. A test that needs its second try is reported, and is a fault to mend.
    retry: process.env.CI ? 1 : 0,
    reporters: ["default", flakyReporter],
    expect: { poll: { timeout: 30_000 } },
    // More than the cores, because many tests wait on leases, alarms and other processes.
    maxWorkers: 4,
    isolate: false,
    projects: [
      {
        extends: true,
        test: { name: "unit", retry: 0, include: ["{apps,packages}/*/src/**/*.test.ts", "infra/src/**/*.test.ts"] },
      },
      contract("workerd"),
      contract("deno"),
      {
        extends: true,
        test: {
          name: "e2e",
          globalSetup: ["test/support/bundle-cli.ts"],
          include: ["test/**/*.test.ts"],
          exclude: ["test/contract/**", "**/node_modules/**"],
        },
      },
    ],
  },
});
