// The site as a student gets it: built, served by a plain file server on loopback, and opened in Chromium.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { promisify } from "node:util";
import { projectRoot } from "../support/outside.js";

const SUB_PATH = "/teaching/faults/";
/** The least that a browser needs. WebAssembly's type is not among it. */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export const buildSite = (...args) =>
  promisify(execFile)(process.execPath, [join(projectRoot, "site", "build.js"), ...args]);

/** Serves `folder` with no compression and no caching. `served` lists each request, with no `bytes` if it failed. */
export async function serve(folder, headers = {}) {
  const served = [];
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://127.0.0.1").pathname).replace(/\/$/, "/index.html");
    const file = path.startsWith(SUB_PATH) && join(folder, path.slice(SUB_PATH.length));
    const body = file ? await readFile(file).catch(() => undefined) : undefined;
    served.push({ path, bytes: body?.length });
    response.writeHead(body ? 200 : 404, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      ...headers,
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => (server.close(), server.closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`, served, close };
}

/** Runs in the page. JupyterLab's own indicator can lose its count of the cells that have run. */
function countAnswers() {
  globalThis.cellsAnswered = 0;
  globalThis.Worker = class extends globalThis.Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data }) => data?.type === "execute_reply" && globalThis.cellsAnswered++);
    }
  };
}

/** One student's browser, with a storage of its own. */
export class Student {
  /** The address of every request, those of workers included. */
  requests = [];
  errors = [];

  static async at(browser, url, options = {}) {
    const student = new Student();
    const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
    context.setDefaultTimeout(120_000);
    context.on("request", (request) => student.requests.push(request.url()));
    await context.addInitScript(countAnswers);
    const page = await context.newPage();
    page.on("pageerror", (error) => student.errors.push(error.message));
    page.on("websocket", (socket) => student.requests.push(socket.url()));
    page.on("dialog", (dialog) => dialog.accept());
    page.on("console", (message) => message.type() === "error" && student.errors.push(message.text()));
    return Object.assign(student, { url, page, notebook: page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)") });
  }

  async open(path) {
    await this.page.goto(`${this.url}lab/index.html?path=${encodeURIComponent(path)}`);
    await this.ready(path);
  }

  async ready(path) {
    await this.page.locator(".lm-TabBar-tab.jp-mod-current", { hasText: path.split("/").at(-1) }).waitFor();
    await this.idle();
  }

  /** The notebook's own indicator says idle before there is a kernel, when a cell that is run is dropped. */
  idle() {
    return this.page.locator("#jp-main-statusbar").getByText("faultlab | Idle").waitFor();
  }

  async menu(title, item) {
    await this.page.getByRole("menuitem", { name: title, exact: true }).click();
    await this.page.locator(".lm-Menu-itemLabel").getByText(item, { exact: true }).click();
  }

  /** Runs the `count` cells that have code, and gives the notebook. Menus are left alone meanwhile: a run moves the focus. */
  async runAll(count) {
    await this.menu("Run", "Run All Cells");
    await this.page.waitForFunction((count) => globalThis.cellsAnswered >= count, count);
    await this.notebook.locator(".jp-InputPrompt", { hasText: "*" }).first().waitFor({ state: "detached" });
    await this.idle();
    return JSON.parse(await this.download(() => this.menu("File", "Download")));
  }

  /** Types into the last cell, which is empty, and gives that cell. */
  async type(source) {
    const cells = this.notebook.locator(".jp-CodeCell");
    await cells.first().waitFor();
    const cell = cells.nth((await cells.count()) - 1);
    await cell.locator(".cm-content").click();
    await this.page.keyboard.insertText(source);
    return cell;
  }

  async start(source) {
    const cell = await this.type(source);
    await this.page.keyboard.press("Shift+Enter");
    return cell;
  }

  /** The text under a cell, once it has ended. */
  async outputOf(cell) {
    await cell.locator(".jp-InputPrompt", { hasText: /\d/ }).waitFor();
    return (await cell.locator(".jp-OutputArea-output").allTextContents()).join("").trim();
  }

  async run(source) {
    return this.outputOf(await this.start(source));
  }

  /** The bytes that the browser receives when `action` starts a download. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return readFile(await download.path());
  }

  fileNamed(name) {
    return this.page.locator(".jp-DirListing-item").getByText(name, { exact: true });
  }

  async downloadFile(name) {
    await this.fileNamed(name).click({ button: "right" });
    return this.download(() => this.page.locator(".lm-Menu-itemLabel").getByText("Download", { exact: true }).click());
  }

  /** `files` has the contents by name. */
  async upload(files) {
    const button = this.page.locator('[data-jp-item-name="uploader"]');
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), button.click()]);
    await chooser.setFiles(
      Object.entries(files).map(([name, content]) => ({ name, mimeType: "", buffer: Buffer.from(content) })),
    );
    for (const name of Object.keys(files)) await this.fileNamed(name).waitFor();
  }
}
