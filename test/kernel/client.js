// A small Jupyter client, which starts a kernel on loopback and sees every message as it is on the wire.
import { spawn } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { projectRoot } from "../support/outside.js";

const zmq = createRequire(createRequire(import.meta.url).resolve("tslab"))("zeromq");
const DELIMITER = "<IDS|MSG>";
const LOOPBACK = "127.0.0.1";

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

export const signatureOf = (key, parts) => createHmac("sha256", key).update(parts.join("")).digest("hex");

export class KernelClient {
  key = randomUUID();
  /** Every message received, as `{ channel, type, parent, content }`. */
  messages = [];
  /** What the kernel process wrote to its own standard error. */
  log = "";
  #arrivals = new EventEmitter();
  #sending = Promise.resolve();

  /** Resolves once the kernel answers on both the shell and the broadcast channel. */
  static async start(argv = [process.execPath, join(projectRoot, "dist", "kernel.js"), "{connection_file}"]) {
    const client = new KernelClient();
    await client.#launch(argv);
    return client;
  }

  async #launch([command, ...args]) {
    this.folder = mkdtempSync(join(tmpdir(), "faultlab-"));
    const [shell_port, control_port, iopub_port, stdin_port, hb_port] = await freePorts(5);
    const ports = { shell_port, control_port, iopub_port, stdin_port, hb_port };
    const file = join(this.folder, "connection.json");
    writeFileSync(file, JSON.stringify({ ...ports, ip: LOOPBACK, transport: "tcp", key: this.key }));
    const filled = args.map((argument) => (argument === "{connection_file}" ? file : argument));
    this.process = spawn(command, filled, { cwd: this.folder, stdio: ["ignore", "ignore", "pipe"] });
    this.process.stderr.on("data", (text) => (this.log += text));
    this.exited = once(this.process, "close").then(([code]) => code);

    const options = { linger: 0, reconnectInterval: 10 };
    this.sockets = {
      shell: new zmq.Dealer(options),
      control: new zmq.Dealer(options),
      iopub: new zmq.Subscriber(options),
    };
    this.sockets.iopub.subscribe();
    for (const [channel, socket] of Object.entries(this.sockets)) {
      socket.connect(`tcp://${LOOPBACK}:${ports[`${channel}_port`]}`);
      void this.#listen(channel, socket);
    }
    this.sockets.heart = new zmq.Request(options);
    this.sockets.heart.connect(`tcp://${LOOPBACK}:${hb_port}`);
    // A broadcast that precedes the subscription is lost, so ask until one arrives.
    while (!this.messages.some(({ channel }) => channel === "iopub"))
      await this.replyTo(this.send("kernel_info_request"));
  }

  async #listen(channel, socket) {
    for await (const frames of socket) {
      const texts = frames.map(String);
      const [signature, ...parts] = texts.slice(texts.indexOf(DELIMITER) + 1);
      if (signature !== signatureOf(this.key, parts)) throw new Error("the kernel signed a message wrongly");
      const [header, parent, , content] = parts.map((part) => JSON.parse(part));
      this.messages.push({ channel, type: header.msg_type, parent: parent.msg_id, content });
      this.#arrivals.emit("message", this.messages.at(-1));
    }
  }

  sendFrames(frames, channel = "shell") {
    this.#sending = this.#sending.then(() => this.sockets[channel].send(frames));
  }

  /** Gives the request's id. `lastParts` then holds what was signed. */
  send(type, content = {}, { channel = "shell", key = this.key } = {}) {
    const header = { msg_id: randomUUID(), msg_type: type, session: "test", username: "test", version: "5.3" };
    this.lastParts = [header, {}, {}, content].map((part) => JSON.stringify(part));
    this.sendFrames([DELIMITER, signatureOf(key, this.lastParts), ...this.lastParts], channel);
    return header.msg_id;
  }

  /** The first message, past or to come, that `fits`. */
  waitFor(fits) {
    return new Promise((resolve, reject) => {
      const past = this.messages.find(fits);
      if (past) return resolve(past);
      const listener = (message) => fits(message) && this.#arrivals.off("message", listener) && resolve(message);
      this.#arrivals.on("message", listener);
      void this.exited.then(() => setTimeout(() => reject(new Error(`the kernel has ended: ${this.log}`)), 1000));
    });
  }

  replyTo(id) {
    return this.waitFor(({ parent, channel }) => parent === id && channel !== "iopub");
  }

  /** The reply to a request, and what was broadcast for it between `busy` and `idle`. */
  async outcome(id) {
    const { type, content: reply } = await this.replyTo(id);
    await this.waitFor(({ parent, content }) => parent === id && content.execution_state === "idle");
    const published = this.messages
      .filter((message) => message.parent === id && message.channel === "iopub")
      .slice(1, -1);
    const contentsOf = (wanted) => published.filter((message) => message.type === wanted).map(({ content }) => content);
    return {
      type,
      reply,
      published,
      types: published.map((message) => message.type),
      printed: contentsOf("stream").reduce((text, stream) => text + stream.text, ""),
      result: contentsOf("execute_result")[0]?.data["text/plain"],
    };
  }

  request(type, content, options) {
    return this.outcome(this.send(type, content, options));
  }

  submit(code, flags) {
    return this.send("execute_request", { code, allow_stdin: false, ...flags });
  }

  execute(code, flags) {
    return this.outcome(this.submit(code, flags));
  }

  async stop() {
    this.process.kill("SIGKILL");
    await this.exited;
    for (const socket of Object.values(this.sockets)) socket.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
