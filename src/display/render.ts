// The drawing libraries take a noticeable time to import, so each is loaded on first use.
import { InputError } from "../support/errors.js";
import { type Chart, isChart } from "./charts/chart.js";
import type { Picture } from "./pictures/picture.js";

async function chartSvg({ spec }: Chart): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const logger = vega.logger(vega.Error);
  try {
    // Vega writes into its data, and numbers its clip paths across all charts unless it is reset.
    const view = new vega.View(vega.parse(compile(structuredClone(spec), { logger }).spec), {
      renderer: "none",
      logger,
    });
    await view.runAsync();
    (vega as unknown as { resetSVGDefIds(): void }).resetSVGDefIds();
    return ownIds(await view.toSVG().finally(() => view.finalize()));
  } catch (error) {
    throw new InputError(`this chart cannot be drawn: ${(error as Error).message}`);
  }
}

/** Ids that depend on the drawing alone, so that several can share a page and a rerun gives the same text. */
function ownIds(svg: string): string {
  let hash = 0;
  for (let i = 0; i < svg.length; i++) hash = (Math.imul(hash, 31) + svg.charCodeAt(i)) >>> 0;
  return svg.replace(
    /(<(?:clipPath|linearGradient|radialGradient|pattern) id="|="url\(#)/g,
    `$1c${hash.toString(36)}-`,
  );
}

export async function toSvg(drawing: Chart | Picture): Promise<string> {
  return isChart(drawing) ? chartSvg(drawing) : drawing.svg;
}

const WIDEST_PNG = 4000;

/** `zoom` is pixels for each unit of the SVG. */
export async function svgToPng(svg: string, zoom: number): Promise<Uint8Array> {
  const { Resvg } = await import("@resvg/resvg-js");
  const { width, height } = new Resvg(svg, { font: { loadSystemFonts: false }, logLevel: "off" });
  const value = Math.min(zoom, WIDEST_PNG / Math.max(width, height));
  return new Resvg(svg, { background: "white", fitTo: { mode: "zoom", value }, logLevel: "off" }).render().asPng();
}

export async function toPng(drawing: Chart | Picture): Promise<Uint8Array> {
  return svgToPng(await toSvg(drawing), 2);
}
