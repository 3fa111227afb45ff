/** One message from a client, and the ways to answer it. */
export interface Request<Content = object> {
  readonly type: string;
  readonly channel: "shell" | "control";
  readonly content: Content;
  /** Resolves once this reply, and everything before it, has been handed to its socket. */
  reply(content: object): Promise<void>;
  /** Broadcasts a message on behalf of this request. */
  publish(type: string, content: object): Promise<void>;
}
