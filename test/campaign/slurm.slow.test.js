// The job-array script on a Slurm cluster of one node, which this test starts on loopback.
import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { need, program, projectRoot, scratchFolder } from "../support/outside.js";
import { cliPath, faultlab } from "../support/script.js";

const PATIENCE = { timeout: 120_000, interval: 200 };

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Gives a function that runs one of Slurm's commands. */
async function startCluster(context, folder) {
  const [munged, slurmctld, slurmd] = ["munged", "slurmctld", "slurmd"].map((name) => program(context, name));
  need(context, process.getuid?.() === 0, "the root account, which slurmd needs,");
  const [controlPort, nodePort] = await freePorts(2);
  const at = (name) => join(folder, name);
  const settings = {
    ClusterName: "test",
    SlurmctldHost: "localhost(127.0.0.1)",
    SlurmctldPort: controlPort,
    SlurmdPort: nodePort,
    CommunicationParameters: "NoInAddrAny,NoCtldInAddrAny",
    SlurmUser: "root",
    AuthInfo: `socket=${at("munge.sock")}`,
    StateSaveLocation: at("state"),
    SlurmdSpoolDir: at("spool"),
    SlurmctldPidFile: at("slurmctld.pid"),
    SlurmdPidFile: at("slurmd.pid"),
    ProctrackType: "proctrack/linuxproc",
    TaskPlugin: "task/none",
    MpiDefault: "none",
    SelectType: "select/cons_tres",
    SelectTypeParameters: "CR_CPU",
    SchedulerParameters: "batch_sched_delay=0",
    SlurmdParameters: "config_overrides",
    NodeName: "n1 NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2",
    PartitionName: "main Nodes=n1 Default=YES State=UP",
  };
  writeFileSync(
    at("slurm.conf"),
    Object.entries(settings)
      .map(([key, value]) => `${key}=${value}\n`)
      .join(""),
  );
  writeFileSync(at("munge.key"), randomBytes(128), { mode: 0o600 });
  for (const name of ["state", "spool"]) mkdirSync(at(name));
  chmodSync(folder, 0o755);
  const env = { ...process.env, SLURM_CONF: at("slurm.conf"), FAULTLAB: at("faultlab") };
  const slurm = (command, ...args) =>
    execFileSync(command, args, { env, cwd: folder, encoding: "utf8", stdio: "pipe" }).trim();
  const daemon = (command, ...args) => {
    const child = spawn(command, args, { env, cwd: folder, stdio: "ignore" });
    const ended = once(child, "exit");
    context.onTestFinished(async () => void (child.kill(), await ended));
  };
  const files = { socket: "munge.sock", "key-file": "munge.key", "pid-file": "munge.pid", "seed-file": "munge.seed" };
  daemon(munged, "--foreground", "--force", ...Object.entries(files).map(([flag, name]) => `--${flag}=${at(name)}`));
  await vi.waitUntil(() => existsSync(at("munge.sock")), PATIENCE);
  daemon(slurmctld, "-D", "-c");
  daemon(slurmd, "-D", "-N", "n1");
  await vi.waitFor(() => expect(slurm("sinfo", "-h", "-o", "%t")).toBe("idle"), PATIENCE);
  return slurm;
}

test("an array with a cancelled task, submitted again, gives the result of one run", async (context) => {
  const folder = scratchFolder(context);
  const at = (name) => join(folder, name);
  const slurm = await startCluster(context, folder);
  writeFileSync(
    at("study.flab"),
    'part = "whole.campaign"\nseed 7\nsave (campaign (load "counter") with patterns = 500, sample = 900) as part\n',
  );
  // The third task waits while the file "stall" is there, so that it is certain to be running when it is cancelled.
  const wrapper = `#!/bin/sh
if [ "$SLURM_ARRAY_TASK_ID" = 3 ] && [ -e stall ]; then touch stalled; sleep 100; fi
exec "${process.execPath}" "${cliPath}" "$@"\n`;
  writeFileSync(at("faultlab"), wrapper, { mode: 0o755 });
  writeFileSync(at("stall"), "");
  const script = join(projectRoot, "examples", "campaign.sbatch");
  const submit = () => slurm("sbatch", "--parsable", "--array=1-4", script, "study.flab", "4", "my parts");
  const drained = () => vi.waitUntil(() => slurm("squeue", "-h") === "", PATIENCE);
  const merged = () => faultlab(["run", "--json", "-e", 'print merge "my parts"'], { cwd: folder });

  const job = submit();
  await vi.waitUntil(() => existsSync(at("stalled")), PATIENCE);
  slurm("scancel", `${job}_3`);
  await drained();
  expect(merged().stderr).toContain("part 3 of 4 is missing");

  const written = () => [1, 2, 4].map((part) => statSync(at(`my parts/${part}-of-4.campaign`)).mtimeMs);
  const before = written();
  rmSync(at("stall"));
  submit();
  await drained();
  expect([readdirSync(at("my parts")).length, written()]).toEqual([4, before]);
  faultlab(["run", "study.flab"], { cwd: folder });
  const whole = faultlab(["run", "--json", "-e", 'print load "whole.campaign"'], { cwd: folder });
  expect(JSON.parse(whole.stdout).total).toBe(900);
  expect(merged().stdout).toBe(whole.stdout);
});
