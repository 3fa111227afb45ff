import { execFile, execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { join } from "node:path";
import { inspect, promisify } from "node:util";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { getBenchmarks } from "../../src/cli/benchmarks.js";
import { Interrupted } from "../../src/support/errors.js";
import { program, scratchFolder, sharedPath } from "../support/outside.js";
import { cliPath, errorOf, valueOf } from "../support/script.js";
import { listen, proxyTo, withoutProxies } from "../support/servers.js";

beforeEach(withoutProxies);
afterEach(() => vi.unstubAllEnvs());

const COLLECTION = "/ispras/hdl-benchmarks/a0c4cfa185f43466c9c66df69b3ba1e2fcfe24f5";
const ESPRESSO = "/JackHack96/logic-synthesis/06845afe5e7b7b43e30fab32fcec4e952e847f70/espresso/examples";

/** Serves on loopback with `respond`, and points the download and the cache at this test's own places. */
async function serve(context, respond) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    respond(request.url, response, request);
  });
  const port = await listen(context, server);
  const cache = scratchFolder(context);
  vi.stubEnv("FAULTLAB_BENCHMARKS_URL", `http://127.0.0.1:${port}/`);
  vi.stubEnv("FAULTLAB_CACHE", cache);
  vi.stubEnv("FAULTLAB_PATH", "");
  return { requests, port, folder: join(cache, "benchmarks") };
}

function mirror(context) {
  const data = sharedPath(context, "data");
  return (url, response) => {
    const file = url
      .replace(new RegExp(`^${COLLECTION}/(iscas8[59])/bench/`), "$1/")
      .replace(`${COLLECTION}/lgsynth91/`, "")
      .replace(new RegExp(`^${ESPRESSO}/(?:math|indust)/(\\w+)`), "pla/$1.pla");
    if (existsSync(join(data, file))) response.end(readFileSync(join(data, file)));
    else response.writeHead(404).end();
  };
}

async function get(signal) {
  const lines = [];
  await getBenchmarks({ print: (line) => lines.push(line), signal });
  return lines.join("\n");
}

test("the suites are downloaded once, with their terms, and load then finds them", async (context) => {
  const { requests, folder } = await serve(context, mirror(context));
  for (const name of ["s386", "rd53.pla", "kiss2/dk17"])
    expect(await errorOf(`load "${name}"`)).toMatch(/run: faultlab benchmarks get/);
  expect(await get()).toMatch(/Brglez[^]*Apache-2.0[^]*non-profit[^]*53 files checked, 53 downloaded/);
  expect(requests).toEqual(expect.arrayContaining([`${ESPRESSO}/math/rd53`, `${ESPRESSO}/indust/mish`]));
  const shapes = await valueOf(
    'for name in ["s386", "s386.kiss2", "dk17", "kiss2/dk17", "s9234.1"] { count((load name).flipflops) }',
  );
  expect(shapes).toEqual([6, 4, 0, 3, 211]);

  writeFileSync(join(folder, "iscas85", "c17.bench"), "damaged");
  requests.length = 0;
  await get();
  expect(requests).toEqual([`${COLLECTION}/iscas85/bench/c17.bench`]);
});

test.for([
  ["other content", (response) => response.end("<html>"), /does not have the expected SHA-256/],
  ["an error", (response) => response.writeHead(503).end(), /cannot download http:\/\/127.0.0.1.* answers 503/],
  ["a broken connection", (response) => response.destroy(), /cannot download/],
])("a server that gives %s leaves nothing in the cache", async ([, respond, error], context) => {
  const { folder } = await serve(context, (_, response) => respond(response));
  await expect(get()).rejects.toThrow(error);
  expect(existsSync(folder)).toBe(false);
});

test("a download can be interrupted", async (context) => {
  const controller = new AbortController();
  await serve(context, () => controller.abort());
  await expect(get(controller.signal)).rejects.toThrow(Interrupted);
});

test("an address must be a web address", async () => {
  vi.stubEnv("FAULTLAB_BENCHMARKS_URL", "mirror");
  await expect(get()).rejects.toThrow(/must begin with https/);
});

const failure = () => get().then(expect.unreachable, (error) => error);

test("a password goes to the mirror, and not along a redirect to another server", async (context) => {
  const seen = new Set();
  const other = await serve(context, (_, response, { headers }) => {
    seen.add(`other ${headers.authorization}`);
    response.end("wrong");
  });
  const { port } = await serve(context, (url, response, { headers }) => {
    seen.add(`mirror ${headers.authorization}`);
    response.writeHead(302, { location: url === "/moved" ? `http://127.0.0.1:${other.port}/` : "/moved" }).end();
  });
  vi.stubEnv("FAULTLAB_BENCHMARKS_URL", `http://me:s%2Fecret@127.0.0.1:${port}`);
  const error = await failure();
  expect([...seen]).toEqual([`mirror Basic ${btoa("me:s/ecret")}`, "other undefined"]);
  expect(error.message).toMatch(/^http:\/\/127.0.0.1.* does not have the expected SHA-256/);
});

test.for([
  ["http://me:secret@HOST", /cannot download/],
  ["http://secret@HOST", /cannot download/],
  ["ftp://me:secret@HOST", /must begin with https/],
  ["http://127.0.0.1:1/secret@HOST", /is not a valid address/],
  ["http://me:sec#secret@HOST", /is not a valid address/],
  ["http://me:secret@HOST:x", /is not a valid address/],
])("no error shows the password of %s, be it the mirror or the proxy", async ([address, message], context) => {
  const { port } = await serve(context, (_, response) => response.writeHead(401).end());
  for (const variable of ["http_proxy", "FAULTLAB_BENCHMARKS_URL"]) {
    withoutProxies();
    vi.stubEnv(variable, address.replace("HOST", `127.0.0.1:${port}`));
    const error = await failure();
    expect(error.message).toMatch(message);
    expect(inspect(error)).not.toContain("secret");
  }
});

test("downloads go through the proxy, unless NO_PROXY names the mirror", async (context) => {
  const { port, folder } = await serve(context, mirror(context));
  const proxy = await proxyTo(context, port, "me:secret");
  vi.stubEnv("HTTP_PROXY", `http://me:secret@${proxy.host}`);
  expect(await get()).toMatch(/53 downloaded/);
  expect(proxy.requests).toContain(`GET http://127.0.0.1:${port}${ESPRESSO}/math/rd53`);

  writeFileSync(join(folder, "iscas85", "c17.bench"), "damaged");
  proxy.requests.length = 0;
  vi.stubEnv("NO_PROXY", "127.0.0.1");
  expect(await get()).toMatch(/ 1 downloaded/);
  expect(proxy.requests).toEqual([]);
});

test("the command tunnels to an https mirror, and checks its certificate", async (context) => {
  const cwd = scratchFolder(context);
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test";
  const names = ["-addext", "subjectAltName=IP:127.0.0.1"];
  execFileSync(program(context, "openssl"), [...request.split(" "), ...names], { cwd, stdio: "pipe" });
  const [key, cert] = ["key", "cert"].map((file) => readFileSync(join(cwd, file)));
  const respond = mirror(context);
  const port = await listen(
    context,
    createSecureServer({ key, cert }, ({ url }, response) => respond(url, response)),
  );
  const proxy = await proxyTo(context, port, "me:secret");
  const run = (login, NODE_EXTRA_CA_CERTS) =>
    promisify(execFile)(process.execPath, [cliPath, "benchmarks", "get"], {
      env: {
        ...process.env,
        NODE_EXTRA_CA_CERTS,
        HTTPS_PROXY: `http://${login}@${proxy.host}`,
        FAULTLAB_BENCHMARKS_URL: `https://127.0.0.1:${port}`,
        FAULTLAB_CACHE: cwd,
      },
    }).catch((error) => error);
  expect((await run("me:wrong")).stderr).toContain(`through the proxy http://${proxy.host}: the proxy answers 407`);
  expect((await run("me:secret")).stderr).toMatch(/self.signed certificate/);
  expect((await run("me:secret", join(cwd, "cert"))).stdout).toMatch(/53 downloaded/);
  expect(new Set(proxy.requests)).toEqual(new Set([`CONNECT 127.0.0.1:${port}`]));
});

test("no file is asked for again before Retry-After has passed", async (context) => {
  const [respond, early] = [mirror(context), new Set()];
  let opens;
  const { requests } = await serve(context, (url, response) => {
    opens ??= performance.now() + 1000;
    if (performance.now() >= opens) return respond(url, response);
    response.writeHead(early.has(url) ? 403 : 429, early.has(url) ? {} : { "retry-after": "1" }).end();
    early.add(url);
  });
  expect(await get()).toMatch(/waiting 1 second, as the server asks[^]*53 downloaded/);
  expect(requests.length - new Set(requests).size).toBe(early.size);
});

test.for([
  [{ "retry-after": "0" }, "0 seconds"],
  [{ "retry-after": "Mon, 01 Jan 2001 00:05:00 GMT", date: "Mon, 01 Jan 2001 00:00:00 GMT" }, "300 seconds"],
])("a server that keeps answering %j is given up", async ([headers, wait], context) => {
  await serve(context, (_, response) => response.writeHead(503, headers).end());
  await expect(get()).rejects.toThrow(`answers 503, and asks to try again in ${wait}`);
});

test("a wait can be interrupted", async (context) => {
  const controller = new AbortController();
  await serve(context, (_, response) => response.writeHead(429, { "retry-after": "100" }).end());
  const print = (line) => line.includes("waiting") && controller.abort();
  await expect(getBenchmarks({ print, signal: controller.signal })).rejects.toThrow(Interrupted);
});
