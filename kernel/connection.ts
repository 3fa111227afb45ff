import { randomUUID } from "node:crypto";
import { decodeMessage, type Message, type Socket, zmqServerClass } from "../src/notebook/tslab.js";
import type { Request } from "./request.js";

/** tslab's sockets and wire format, with its dispatch replaced by `onRequest`. */
export class Connection extends zmqServerClass() {
  /** Clients tell a restarted kernel by a new session. */
  private readonly session: string = randomUUID();
  /** A socket takes one send at a time, and throws at the next: all sends wait in this line. */
  private sent: Promise<void> = Promise.resolve();

  constructor(
    connectionFile: string,
    private readonly onRequest: (request: Request) => void,
    private readonly log: (line: string) => void,
  ) {
    super(undefined, connectionFile);
  }

  override async bindSocket(socket: Socket, port: number): Promise<void> {
    const { transport, ip } = this.connInfo;
    // Without a limit, a slow client gets its messages late; with one, never.
    socket.sendHighWaterMark = 0;
    await socket.bind(`${transport}://${ip}${transport === "ipc" ? "-" : ":"}${port}`);
  }

  override async handleShellMessage(socket: Socket, ...frames: Buffer[]): Promise<void> {
    const message = decodeMessage(this.connInfo.key, frames);
    const type = message?.header?.msg_type;
    if (!message || typeof type !== "string") return this.log("dropped a message that is malformed or wrongly signed");
    this.onRequest({
      type,
      channel: socket === this.control ? "control" : "shell",
      content: message.content ?? {},
      reply: (content) => this.send(socket, message, type.replace(/_request$/, "_reply"), content),
      publish: (published, content) => this.send(this.iopub, message, published, content),
    });
  }

  private send(socket: Socket, parent: Message, type: string, content: object): Promise<void> {
    const message = parent.createReply();
    message.header.msg_type = type;
    message.header.session = this.session;
    message.content = content;
    message.signAndSend(this.connInfo.key, {
      send: (frames) =>
        (this.sent = this.sent
          .then(() => socket.send(frames))
          .catch((error) => this.log(`${type} was lost: ${error}`))),
    });
    return this.sent;
  }
}
