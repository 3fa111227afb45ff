// The entry point of every worker thread.
import { serve } from "./simulate/threads/serve.js";

serve({
  "stuck faults": async () => (await import("./simulate/faults/job.js")).stuckFaultsJob,
  "edited faults": async () => (await import("./simulate/faults/edited.js")).editedFaultsJob,
  "batched faults": async () => (await import("./simulate/faults/batches.js")).batchedFaultsJob,
  campaign: async () => (await import("./campaign/engine/job.js")).campaignJob,
  classifying: async () => (await import("./statespace/search/task-handler.js")).classifyingJob,
  sensitize: async () => (await import("./simulate/sensitize/job.js")).sensitizeJob,
  yosys: async () => (await import("./synthesize/yosys-job.js")).yosysJob,
});
