import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { EXPLORE_TARGET, SCHEMATIC_TYPE } from "../../src/notebook/explore-protocol.js";
import { VERSION } from "../../src/support/version.js";
import { KernelClient, signatureOf } from "./client.js";

const ENDLESS = "for i in 1..1000000 { sum(for j in 1..100000 { j }) }";

let kernel;
beforeAll(async () => void (kernel = await KernelClient.start()));
afterAll(() => kernel.stop());

/** Starts `code`, which must print before it takes long, and resolves with its id once it has. */
async function started(code, flags) {
  const id = kernel.submit(code, flags);
  await kernel.waitFor(({ parent, type }) => parent === id && type === "stream");
  return id;
}

describe("output", () => {
  test("5,000 printed lines all arrive, in order and in few messages, and idle follows", async () => {
    const { printed, types } = await kernel.execute("for i in 1..5000 { print i }\nx = 1");
    expect(printed).toBe(Array.from({ length: 5000 }, (_, i) => `${i + 1}\n`).join(""));
    expect(types.length).toBeLessThan(500);
  });

  test("none of 6,000 messages that cannot be merged is lost", async () => {
    const { published } = await kernel.execute(
      "%%ts\nfor (let i = 0; i < 3000; i++) { console.log(i); console.error(i); }",
    );
    const expected = Array.from({ length: 6000 }, (_, i) => ({
      name: i % 2 ? "stderr" : "stdout",
      text: `${i >> 1}\n`,
    }));
    expect(published.slice(1).map(({ content }) => content)).toEqual(expected);
  });

  test("a cell sends its input, its prints and its result, under one count", async () => {
    const { reply, published } = await kernel.execute("print 1\n6 * 7");
    const { execution_count } = reply;
    expect(published).toMatchObject([
      { type: "execute_input", content: { code: "print 1\n6 * 7", execution_count } },
      { type: "stream", content: { name: "stdout", text: "1\n" } },
      { type: "execute_result", content: { data: { "text/plain": "42" }, execution_count } },
    ]);
  });

  test("an error has its place and cause, and the variables survive it", async () => {
    const { reply, published } = await kernel.execute('model = load "four-macros"\ninject flip g7[110] into model');
    expect(reply).toMatchObject({ status: "error", ename: "InputError", evalue: "four_macros has no net g7" });
    expect(published.at(-1)).toMatchObject({ type: "error", content: { traceback: reply.traceback } });
    expect(reply.traceback[1]).toBe(`  --> cell [${reply.execution_count}]:2:13`);
    expect((await kernel.execute("model.name")).result).toBe("four_macros");
  });

  test("a chart comes as Vega-Lite 5, SVG and text, with no HTML to hide it", async () => {
    const { published } = await kernel.execute("print plot [1, 2]\nplot [3, 4]");
    expect(published.slice(1).map(({ type, content }) => [type, Object.keys(content.data).sort()])).toEqual(
      ["display_data", "execute_result"].map((type) => [
        type,
        ["application/vnd.vegalite.v5+json", "image/svg+xml", "text/plain"],
      ]),
    );
  });

  test("a result records the version, the seed and the files loaded", async () => {
    const { published } = await kernel.execute('seed 7\nload "adder"');
    const { version, seed, files } = published.at(-1).content.metadata.faultlab;
    expect([version, seed]).toEqual([VERSION, 7]);
    expect(files).toContainEqual({ name: "adder", sha256: expect.stringMatching(/^[0-9a-f]{64}$/) });
  });

  test("what a timer writes or throws after its cell is shown, and the kernel lives on", async () => {
    const id = kernel.submit('%%ts\nvoid setTimeout(() => { console.log("late"); throw new Error("stray"); }, 200);');
    await kernel.waitFor(({ parent, content }) => parent === id && content.text === "late\n");
    await kernel.waitFor(({ parent, content }) => parent === id && content.text === "uncaught Error: stray\n");
    expect((await kernel.execute("1")).result).toBe("1");
  });
});

describe("the flags of a cell", () => {
  test("silent runs it with no output and no count", async () => {
    const before = (await kernel.execute("1")).reply.execution_count;
    const { reply, published } = await kernel.execute("hidden = 5\nprint hidden\nhidden", { silent: true });
    expect([reply.execution_count, published]).toEqual([before, []]);
    expect((await kernel.execute("hidden")).result).toBe("5");
  });

  test("store_history = false keeps it out of the count and the history", async () => {
    const before = (await kernel.execute("11")).reply.execution_count;
    const { reply, result } = await kernel.execute("12", { store_history: false });
    expect([reply.execution_count, result]).toEqual([before, "12"]);
    const { history } = (await kernel.request("history_request", { hist_access_type: "tail", n: 1, output: true }))
      .reply;
    expect(history).toEqual([[1, before, ["11", "11"]]]);
  });

  test("an error aborts the cells that were queued, and not one sent right after it", async () => {
    const slowFailure = "total = for j in 1..200000 { j }\nassert false";
    const [failing, queued] = [kernel.submit(slowFailure), kernel.submit("print 1")];
    await kernel.replyTo(failing);
    const after = await kernel.execute("print 2");
    expect(await kernel.outcome(queued)).toMatchObject({ reply: { status: "aborted" }, published: [] });
    expect(after).toMatchObject({ reply: { status: "ok" }, printed: "2\n" });
  });

  test("stop_on_error = false lets the queued cells run", async () => {
    kernel.submit("assert false", { stop_on_error: false });
    expect((await kernel.execute("print 3")).printed).toBe("3\n");
  });

  test("user expressions are evaluated after the cell", async () => {
    const { reply } = await kernel.execute("n = 4", { user_expressions: { square: "n * n", wrong: "nowhere" } });
    expect(reply.user_expressions).toMatchObject({
      square: { status: "ok", data: { "text/plain": "16" } },
      wrong: { status: "error" },
    });
  });
});

describe("other requests", () => {
  test("kernel_info has a status and names the language", async () => {
    expect((await kernel.request("kernel_info_request")).reply).toMatchObject({
      status: "ok",
      language_info: { name: "faultlab", version: VERSION, file_extension: ".flab" },
    });
  });

  test("comm_info has a reply of its own type, and a comm is closed at once", async () => {
    expect(await kernel.request("comm_info_request")).toMatchObject({
      type: "comm_info_reply",
      reply: { status: "ok", comms: {} },
    });
    const id = kernel.send("comm_open", { comm_id: "c1", target_name: "jupyter.widget", data: {} });
    expect((await kernel.waitFor(({ parent, type }) => parent === id && type === "comm_close")).content.comm_id).toBe(
      "c1",
    );
  });

  test("a click on a schematic is answered over a comm", async () => {
    const { id } = (await kernel.execute('show load "adder"')).published.at(-1).content.data[SCHEMATIC_TYPE];
    const data = { id, clicks: [{ stick: { net: "c1" } }] };
    const sent = kernel.send("comm_open", { comm_id: "c2", target_name: EXPLORE_TARGET, data });
    const { content } = await kernel.waitFor(({ parent, type }) => parent === sent && type === "comm_msg");
    expect(content.data.command).toBe('show (load "adder") with pattern = "000000000", faults = [stuck c1 at 1]');
  });

  test("an unknown or a malformed request gets an error, not silence", async () => {
    expect((await kernel.request("debug_request")).reply).toMatchObject({ status: "error" });
    expect((await kernel.request("complete_request", {})).reply).toMatchObject({ status: "error" });
  });

  test.for([
    ["x = 1", "complete"],
    ["for i in 1..3 {", "incomplete"],
    ["x = = 1", "invalid"],
    ["%%ts\nfunction f() {", "incomplete"],
    ["%%ts\n1 + 1", "complete"],
    ["%%python", "invalid"],
  ])("is_complete says of %j that it is %s", async ([code, status]) => {
    expect((await kernel.request("is_complete_request", { code })).reply.status).toBe(status);
  });

  test.for([
    ["simul", "simulate"],
    ["simulate model with pat", "patterns"],
    ["model.inp", "inputs"],
    ['load "my-', "my-chip.bench"],
    ["inject stuck g", "g3"],
    ["%%t", "%%ts"],
    ["%%ts\nmodel.flipf", "flipflops"],
  ])("%j completes to %s", async ([code, match]) => {
    writeFileSync(join(kernel.folder, "my-chip.bench"), "");
    await kernel.execute('model = load "four-macros"');
    expect((await kernel.request("complete_request", { code, cursor_pos: code.length })).reply.matches).toContain(
      match,
    );
  });

  test("the cursor counts code points", async () => {
    const { reply } = await kernel.request("complete_request", { code: 'print "𝔽𝔽", simul + 1', cursor_pos: 17 });
    expect(reply).toMatchObject({ matches: ["simulate"], cursor_start: 12, cursor_end: 17 });
  });

  test("Shift-Tab shows the help of a verb, and nothing for a stray word", async () => {
    const inspect = async (code) => (await kernel.request("inspect_request", { code, cursor_pos: 3 })).reply;
    expect((await inspect("inject")).data["text/plain"]).toMatch(/^inject FAULT into[^]*observable/);
    expect(await inspect("nowhere")).toMatchObject({ status: "ok", found: false });
  });
});

describe("interruption", () => {
  const bySignal = () => kernel.process.kill("SIGINT");
  const byMessage = async () => {
    const answer = await kernel.request("interrupt_request", {}, { channel: "control" });
    expect(answer).toMatchObject({ type: "interrupt_reply", reply: { status: "ok" } });
  };

  test.for([
    ["a signal stops a loop", `print 1\n${ENDLESS}`, bySignal],
    ["a message stops a loop", `print 1\n${ENDLESS}`, byMessage],
    [
      "a message stops many short calls of the library",
      '%%ts\nconst c = await faultlab.loadCircuit("adder"); console.log(1);\nfor (;;) await faultlab.simulate(c, { patterns: 1 });',
      byMessage,
    ],
    ["a message stops TypeScript that waits", "%%ts\nconsole.log(1); await new Promise(() => {});", byMessage],
  ])("%s, and the variables stay", async ([, code, interrupt], context) => {
    context.skip(interrupt === bySignal && process.platform === "win32", "Windows has no signals");
    await kernel.execute("kept = 9");
    const id = await started(code);
    await interrupt();
    expect((await kernel.outcome(id)).reply).toMatchObject({ status: "error", ename: "Interrupted" });
    expect((await kernel.execute("kept")).result).toBe("9");
  });

  test.skipIf(process.platform === "win32")(
    "a signal stops TypeScript that never yields, and leaves an idle kernel alone",
    async () => {
      const { reply } = await kernel.execute('%%ts\nprocess.kill(process.pid, "SIGINT"); for (;;) {}');
      expect(reply.ename).toBe("Interrupted");
      await kernel.execute(
        '%%ts\nvoid setTimeout(() => { process.kill(process.pid, "SIGINT"); setTimeout(() => console.log("sent"), 100); }, 200);',
      );
      await kernel.waitFor(({ content }) => content.text === "sent\n");
      expect((await kernel.execute("1 + 1")).result).toBe("2");
    },
  );

  test("the heartbeat is answered during a long cell", async () => {
    const id = await started(`print 1\n${ENDLESS}`);
    await kernel.sockets.heart.send("ping");
    expect(String(await kernel.sockets.heart.receive())).toBe("ping");
    await byMessage();
    await kernel.outcome(id);
  });

  test("a watched cell shows progress, which is gone when it ends", async () => {
    const id = kernel.submit(ENDLESS, { allow_stdin: true });
    const { content } = await kernel.waitFor(({ parent, type }) => parent === id && type === "update_display_data");
    expect(content.data["text/plain"]).toMatch(/^\[[#.]+\] .* of /);
    await byMessage();
    expect((await kernel.outcome(id)).types.slice(-2)).toEqual(["clear_output", "error"]);
  });
});

describe("a message that is wrongly signed or malformed", () => {
  test("is dropped, and the right signature appears nowhere", async () => {
    const id = kernel.send("execute_request", { code: "forged = 1" }, { key: "another key" });
    const rightSignature = signatureOf(kernel.key, kernel.lastParts);
    kernel.sendFrames(["no", "message"]);
    expect((await kernel.execute("forged")).reply.status).toBe("error");
    expect(kernel.messages.filter(({ parent }) => parent === id)).toEqual([]);
    await expect.poll(() => kernel.log.match(/dropped a message/g)).toHaveLength(2);
    expect(kernel.log + JSON.stringify(kernel.messages)).not.toContain(rightSignature);
  });
});

describe("shutdown", () => {
  test("repeats restart, and ends the process despite a live timer and a running cell", async () => {
    await kernel.execute("%%ts\nvoid setInterval(() => {}, 1000);");
    await started(`print 1\n${ENDLESS}`);
    const { reply } = await kernel.request("shutdown_request", { restart: true }, { channel: "control" });
    expect(reply).toEqual({ status: "ok", restart: true });
    expect(await kernel.exited).toBe(0);
  });
});
