import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { getBenchmarks } from "../../src/cli/benchmarks.js";
import { Interrupted } from "../../src/support/errors.js";
import { scratchFolder, sharedPath } from "../support/outside.js";
import { errorOf, valueOf } from "../support/script.js";

afterEach(() => vi.unstubAllEnvs());

const COLLECTION = "/ispras/hdl-benchmarks/a0c4cfa185f43466c9c66df69b3ba1e2fcfe24f5";
const ESPRESSO = "/JackHack96/logic-synthesis/06845afe5e7b7b43e30fab32fcec4e952e847f70/espresso/examples";

/** Serves on loopback with `respond`, and points the download and the cache at this test's own places. */
async function serve(context, respond) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    respond(request.url, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  const cache = scratchFolder(context);
  vi.stubEnv("FAULTLAB_BENCHMARKS_URL", `http://127.0.0.1:${server.address().port}/`);
  vi.stubEnv("FAULTLAB_CACHE", cache);
  vi.stubEnv("FAULTLAB_PATH", "");
  return { requests, folder: join(cache, "benchmarks") };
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
