export const cli = () => import("../../src/cli/main.ts");
export const worker = () => import("../../src/worker.ts");
