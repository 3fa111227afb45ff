import { once } from "node:events";
import { type ClientRequest, request as httpRequest, type IncomingMessage, type RequestOptions } from "node:http";
import { request as httpsRequest } from "node:https";
import { isIP, type Socket } from "node:net";
import { unescape } from "node:querystring";
import { setTimeout as sleep } from "node:timers/promises";
import { connect } from "node:tls";
import { InputError, Interrupted } from "../support/errors.js";
import { plural } from "../support/words.js";
import { hostOf, portOf, proxyFor } from "./proxy.js";

const SECONDS_FOR_A_FILE = 120;
/** Far above the largest benchmark. */
const MOST_BYTES = 2 ** 24;
const MOST_REDIRECTS = 20;
const MOST_TRIES = 5;
const LONGEST_WAIT_SECONDS = 120;
const REDIRECTS = [301, 302, 303, 307, 308];

/** An address as it may be printed. The user's name goes too, since it is often a token. */
export const withoutCredentials = (url: URL): string => url.origin + url.pathname;

function credentials(header: string, { username, password }: URL): Record<string, string> {
  if (username === "" && password === "") return {};
  return { [header]: `Basic ${Buffer.from(`${unescape(username)}:${unescape(password)}`).toString("base64")}` };
}

/** The name that a certificate must have. Node would take it from the Host header, which for a proxy is another's. */
const serverName = (url: URL): string => (isIP(hostOf(url)) ? "" : hostOf(url));

function send(server: URL, options: RequestOptions): ClientRequest {
  const place = { host: hostOf(server), port: portOf(server), servername: serverName(server) };
  const request = (server.protocol === "https:" ? httpsRequest : httpRequest)({ ...place, ...options });
  // A failure after the response has begun is reported by the response.
  return request.on("error", () => undefined).end();
}

async function tunnel(proxy: URL, url: URL, signal: AbortSignal): Promise<Socket> {
  const path = `${url.hostname}:${portOf(url)}`;
  const headers = { host: path, ...credentials("proxy-authorization", proxy) };
  const request = send(proxy, { method: "CONNECT", path, headers, signal });
  const [{ statusCode }, socket] = (await once(request, "connect")) as [IncomingMessage, Socket];
  if (statusCode === 200) return connect({ socket, host: hostOf(url), servername: serverName(url) });
  socket.destroy();
  throw new Error(`the proxy answers ${statusCode}`);
}

async function responseTo(url: URL, signal: AbortSignal): Promise<IncomingMessage> {
  const proxy = proxyFor(url);
  const headers = { host: url.host, "user-agent": "faultlab", ...credentials("authorization", url) };
  const options = { path: url.pathname + url.search, headers, signal };
  let request: ClientRequest;
  if (!proxy) request = send(url, options);
  else if (url.protocol === "https:") {
    const socket = await tunnel(proxy, url, signal);
    request = send(url, { ...options, createConnection: () => socket });
  } else {
    const both = { ...headers, ...credentials("proxy-authorization", proxy) };
    request = send(proxy, { ...options, path: url.origin + options.path, headers: both });
  }
  return ((await once(request, "response")) as [IncomingMessage])[0];
}

/** Follows redirects. A password goes along only within its own origin. */
async function finalResponseTo(first: URL, signal: AbortSignal): Promise<IncomingMessage> {
  for (let [url, redirects] = [first, 0]; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await responseTo(url, signal);
    const { location } = response.headers;
    if (location === undefined || !REDIRECTS.includes(response.statusCode ?? 0)) return response;
    response.destroy();
    url = new URL(location, url);
    if (!/^https?:$/.test(url.protocol)) throw new Error("the server redirects to what is no web address");
    if (url.origin === first.origin) [url.username, url.password] = [first.username, first.password];
  }
  throw new Error("the server redirects without end");
}

/** Retry-After holds seconds or a date. A date is taken against the server's own clock. */
function secondsToWait({ headers }: IncomingMessage): number | undefined {
  const text = headers["retry-after"] ?? "";
  if (/^\d+$/.test(text)) return Number(text);
  const milliseconds = Date.parse(text) - (Date.parse(headers.date ?? "") || Date.now());
  return Number.isNaN(milliseconds) ? undefined : Math.max(0, Math.ceil(milliseconds / 1000));
}

export interface DownloaderOptions {
  readonly signal?: AbortSignal;
  /** Advice that goes with each failure. */
  readonly hint?: string;
  onWait(seconds: number): void;
}

/** Fetches files from one server. When that asks for a pause, every download keeps to it. */
export class Downloader {
  private resumeAt: number = 0;

  constructor(private readonly options: DownloaderOptions) {}

  async get(url: URL): Promise<Uint8Array> {
    const { signal, hint } = this.options;
    const proxy = proxyFor(url);
    try {
      for (let tries = 1; ; tries++) {
        while (this.resumeAt > performance.now()) await sleep(this.resumeAt - performance.now(), undefined, { signal });
        const bytes = await this.attempt(url, tries === MOST_TRIES);
        if (bytes) return bytes;
      }
    } catch (error) {
      if (signal?.aborted) throw new Interrupted();
      const { message, code } = error as NodeJS.ErrnoException;
      const route = proxy ? ` through the proxy ${proxy.origin}` : "";
      throw new InputError(`cannot download ${withoutCredentials(url)}${route}: ${message || code}`, { hint });
    }
  }

  /** Nothing if the server asks for another try. */
  private async attempt(url: URL, isLast: boolean): Promise<Uint8Array | undefined> {
    const { signal } = this.options;
    signal?.throwIfAborted();
    // AbortSignal.any would join the two, but only from Node 20.3.
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, SECONDS_FOR_A_FILE * 1000);
    signal?.addEventListener("abort", abort);
    try {
      const response = await finalResponseTo(url, controller.signal);
      if (response.statusCode === 200) return await contentOf(response);
      response.destroy();
      this.pauseAfter(response, isLast);
      return undefined;
    } catch (error) {
      throw controller.signal.aborted ? new Error(`it did not arrive within ${SECONDS_FOR_A_FILE} seconds`) : error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
  }

  private pauseAfter(refusal: IncomingMessage, isLast: boolean): void {
    const [seconds, answer] = [secondsToWait(refusal), `the server answers ${refusal.statusCode}`];
    if (seconds === undefined) throw new Error(answer);
    if (isLast || seconds > LONGEST_WAIT_SECONDS)
      throw new Error(`${answer}, and asks to try again in ${plural(seconds, "second")}`);
    const now = performance.now();
    if (this.resumeAt <= now && seconds > 0) this.options.onWait(seconds);
    this.resumeAt = Math.max(this.resumeAt, now + 1000 * seconds);
  }
}

async function contentOf(response: IncomingMessage): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MOST_BYTES) throw new Error("it is far larger than it should be");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
