import { expect, test } from "vitest";
import { proxyFor } from "../../src/host/proxy.js";

// Nothing here connects: the addresses are only compared.
const chosen = (url, env) => proxyFor(new URL(url), env)?.origin;

test.for([
  ["https://a.test", { HTTPS_PROXY: "http://p.test:1", HTTP_PROXY: "http://q.test" }, "http://p.test:1"],
  ["https://a.test", { HTTP_PROXY: "http://q.test" }, undefined],
  ["http://a.test", { http_proxy: "p.test:1", HTTP_PROXY: "http://q.test" }, "http://p.test:1"],
  ["https://a.test", { https_proxy: "", ALL_PROXY: "https://p.test" }, "https://p.test"],
])("%s with %j goes through %s", ([url, env, proxy]) => {
  expect(chosen(url, env)).toBe(proxy);
});

test.for([
  ["*", ["a.test"], []],
  ["x.test, A.test", ["a.test", "b.a.test:8"], ["ba.test", "a.test.b"]],
  [".a.test *.b.test", ["c.a.test", "c.b.test"], ["ca.test"]],
  ["a.test:443", ["a.test"], ["a.test:444"]],
  ["127.0.0.0/24,0.0.1,127.1.0.0/99", ["127.0.0.9"], ["127.1.0.0", "127.1.0.1"]],
  ["::1", ["[::1]:8"], ["127.0.0.1"]],
  ["[::1]:8,", ["[::1]:8"], ["[::1]", "a.test"]],
])("NO_PROXY=%s exempts %j and not %j", ([NO_PROXY, direct, proxied]) => {
  const isDirect = (host) => chosen(`https://${host}`, { NO_PROXY, HTTPS_PROXY: "p.test" }) === undefined;
  expect([...direct, ...proxied].filter(isDirect)).toEqual(direct);
});
