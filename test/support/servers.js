// Servers on loopback that end with their test.
import { createServer, request as forward } from "node:http";
import { connect } from "node:net";
import { vi } from "vitest";

/** Starts `server`, and gives its port. */
export async function listen(context, server) {
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

/** Keeps a test away from the proxy of whoever runs it. */
export function withoutProxies() {
  for (const name of ["http_proxy", "https_proxy", "all_proxy", "no_proxy"])
    for (const spelling of [name, name.toUpperCase()]) vi.stubEnv(spelling, "");
}

/** A proxy that sends everything to one port on loopback, and that wants `login` (`user:password`). */
export async function proxyTo(context, port, login) {
  const requests = [];
  const admits = ({ method, url, headers }) => {
    requests.push(`${method} ${url}`);
    return headers["proxy-authorization"] === `Basic ${btoa(login)}`;
  };
  const proxy = createServer((request, response) => {
    if (!admits(request)) return response.writeHead(407).end();
    const path = new URL(request.url).pathname;
    forward({ host: "127.0.0.1", port, path }, (answer) => answer.pipe(response.writeHead(answer.statusCode))).end();
  });
  proxy.on("connect", (request, client) => {
    if (!admits(request)) return client.end("HTTP/1.1 407 Who\r\n\r\n");
    const server = connect(port, "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    client.pipe(server).pipe(client);
    for (const socket of [client, server]) socket.on("error", () => undefined);
  });
  return { requests, host: `127.0.0.1:${await listen(context, proxy)}` };
}
