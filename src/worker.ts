// The entry point of every worker thread.
import { serve } from "./simulate/threads/serve.js";

serve({});
