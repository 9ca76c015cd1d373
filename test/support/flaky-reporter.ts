import type { Reporter } from "vitest/node";

/** Names each test that passed only at its second try, which the default report does not. */
export const flakyReporter: Reporter = {
  onTestCaseResult(test) {
    if (!test.diagnostic()?.flaky) return;
    const causes = test.result().errors?.map(({ stack, message }) => stack ?? message) ?? [];
    console.warn(`FLAKY ${test.project.name} ${test.module.moduleId} > ${test.fullName}\n${causes.join("\n")}`);
  },
};
