// The entry point of every worker thread.
import { serve } from "./simulate/threads/serve.js";

serve({ yosys: async () => (await import("./synthesize/yosys-job.js")).yosysJob });
