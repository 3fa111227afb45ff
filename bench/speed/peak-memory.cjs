// Loaded before a timed process: its last line on standard error is the most memory that it held, in MB.
process.on("exit", () => process.stderr.write(`${Math.round(process.resourceUsage().maxRSS / 1024)}\n`));
