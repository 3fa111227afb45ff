import { Clipboard } from "@jupyterlab/apputils";
import type { IRenderMime } from "@jupyterlab/rendermime";
import type { Kernel } from "@jupyterlab/services";
import { Widget } from "@lumino/widgets";
import type { Click, Target } from "../../src/display/pictures/targets.js";
import {
  type Explorable,
  EXPLORE_TARGET,
  type ExploreReply,
  type ExploreRequest,
  SCHEMATIC_TYPE,
} from "../../src/notebook/explore-protocol.js";
import style from "./schematic.css";

const HINT = "Click an input to toggle it, or a net to make it stuck. With Shift, only that branch sticks.";

function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Node[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function svg(tag: string, attributes: Readonly<Record<string, string>>, ...children: (Node | string)[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function ask(kernel: Kernel.IKernelConnection, request: ExploreRequest): Promise<ExploreReply> {
  return new Promise((resolve, reject) => {
    const comm = kernel.createComm(EXPLORE_TARGET);
    comm.onMsg = ({ content }) => resolve(content.data as unknown as ExploreReply);
    comm.onClose = () => reject(new Error("no answer"));
    comm.open(request as never).done.catch(reject);
  });
}

/** A schematic as an image, under a clear sheet of places to click. The kernel draws what the clicks lead to. */
export class SchematicView extends Widget implements IRenderMime.IRenderer {
  private readonly image: HTMLImageElement = html("img", {});
  private readonly sheet: SVGElement = svg("svg", {});
  private readonly command: HTMLElement = html("code", {});
  private readonly note: HTMLElement = html("div", { className: "faultlab-note" });
  private readonly bar: HTMLElement = html(
    "div",
    { className: "faultlab-command" },
    this.command,
    html("button", { textContent: "Copy", onclick: () => Clipboard.copyToSystem(this.command.textContent ?? "") }),
    html("button", { textContent: "Reset", onclick: () => this.reset() }),
  );
  private first?: { readonly drawing: string; readonly caption: string; readonly explorable: Explorable };
  /** Since the cell drew it. The kernel keeps none of them. */
  private clicks: readonly Click[] = [];

  constructor(private readonly kernelOf: (node: Node) => Kernel.IKernelConnection | undefined) {
    super();
    if (!document.getElementById("faultlab-style"))
      document.head.append(html("style", { id: "faultlab-style", textContent: style }));
    this.addClass("faultlab-schematic");
    this.node.append(html("div", { className: "faultlab-picture" }, this.image, this.sheet), this.bar, this.note);
  }

  async renderModel({ data }: IRenderMime.IMimeModel): Promise<void> {
    const [drawing, caption] = [data["image/svg+xml"], data["text/plain"]].map((text) => [text].flat().join(""));
    this.first = { drawing, caption, explorable: data[SCHEMATIC_TYPE] as unknown as Explorable };
    this.reset();
  }

  private reset(): void {
    if (!this.first) return;
    const { drawing, caption, explorable } = this.first;
    this.clicks = [];
    this.draw(drawing, caption, explorable.version === 1 ? explorable.targets : []);
    this.bar.hidden = true;
  }

  private draw(drawing: string, caption: string, targets: readonly Target[]): void {
    const focused = this.sheet.contains(document.activeElement) && document.activeElement?.getAttribute("aria-label");
    this.image.src = `data:image/svg+xml,${encodeURIComponent(drawing)}`;
    this.image.alt = caption;
    this.sheet.setAttribute("viewBox", /viewBox="([^"]*)"/.exec(drawing)?.[1] ?? "");
    const shapes = targets.map((target) => this.shapeOf(target));
    this.sheet.replaceChildren(...shapes);
    shapes.find((shape) => shape.getAttribute("aria-label") === focused)?.focus({ preventScroll: true });
    this.note.textContent = targets.length > 0 ? HINT : "";
  }

  private shapeOf({ path, at, title, click, shiftClick = click, wire }: Target): SVGElement {
    const reach: Record<string, string> = wire ? {} : { role: "button", tabindex: "0" };
    const shape = svg(
      "path",
      { d: path, transform: `translate(${at})`, class: wire ? "wire" : "part", "aria-label": title, ...reach },
      svg("title", {}, title),
    );
    shape.onclick = ({ shiftKey }) => void this.follow(shiftKey ? shiftClick : click);
    // Shift and a click would select the cells up to this one.
    shape.onmousedown = (event) => event.shiftKey && event.preventDefault();
    shape.onkeydown = (event) => {
      if (event.key !== " ") return;
      event.preventDefault();
      void this.follow(click);
    };
    return shape;
  }

  private async follow(click: Click): Promise<void> {
    const kernel = this.kernelOf(this.node);
    const clicks = (this.clicks = [...this.clicks, click]);
    if (kernel?.status === "busy") this.note.textContent = "Waiting for the kernel…";
    const reply =
      this.first && kernel && (await ask(kernel, { id: this.first.explorable.id, clicks }).catch(() => undefined));
    if (clicks !== this.clicks) return;
    if (!reply || "error" in reply) {
      this.clicks = clicks.slice(0, -1);
      this.note.textContent = reply?.error ?? "To explore this schematic, start the kernel and run its cell.";
      return;
    }
    this.draw(reply.svg, reply.caption, reply.targets);
    this.command.textContent = reply.command;
    this.bar.hidden = false;
  }
}
