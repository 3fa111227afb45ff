import { chromium } from "playwright-core";

/** No name resolves, so the browser can reach nothing but our own server. */
const OFFLINE = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];

/** For `expect.poll`. */
export const PATIENCE = { timeout: 120_000, interval: 100 };

export const launchChromium = (executablePath) => chromium.launch({ executablePath, args: OFFLINE });
