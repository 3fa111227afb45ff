import type { Chart } from "./charts/chart.js";
import type { Picture } from "./pictures/picture.js";
import { toSvg } from "./render.js";

const POINTS_PER_PIXEL = 0.75;
/** Readers refuse a page of more than 200 inches. */
const WIDEST_PAGE = 14400;
/** What the Helvetica of every PDF reader lacks: all but Windows-1252. */
const BEYOND_HELVETICA = /[^\s -~\xa0-\xff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/u;

export interface PdfOptions {
  /** Draws the letters as shapes, so that the file needs no font. Default: only if Helvetica lacks one of them. */
  readonly outlines?: boolean;
}

async function withOutlines(svg: string): Promise<string> {
  const { Resvg } = await import("@resvg/resvg-js");
  return new Resvg(svg, { logLevel: "off" }).toString();
}

/** One page of the drawing's size, in vectors. It holds no date, so that the same drawing gives the same bytes. */
export async function toPdf(drawing: Chart | Picture, { outlines }: PdfOptions = {}): Promise<Uint8Array> {
  const [{ default: Document }, { default: drawSvg }] = await Promise.all([import("pdfkit"), import("svg-to-pdfkit")]);
  const plain = (await toSvg(drawing)).replaceAll("\u200b", "").replaceAll("\u2212", "–");
  const svg = outlines || BEYOND_HELVETICA.test(plain) ? await withOutlines(plain) : plain;
  const pixels = ["width", "height"].map((side) => Number(new RegExp(`<svg[^>]* ${side}="([\\d.]+)`).exec(plain)?.[1]));
  const scale = Math.min(POINTS_PER_PIXEL, WIDEST_PAGE / Math.max(...pixels));
  const [width, height] = pixels.map((side) => side * scale);
  const info = { Title: drawing.title, Creator: "faultlab", CreationDate: new Date(0) };
  const document = new Document({ size: [width, height], margin: 0, info });
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  document.on("data", (chunk: Uint8Array<ArrayBuffer>) => chunks.push(chunk));
  const ended = new Promise((resolve) => document.on("end", resolve));
  document.scale(scale);
  drawSvg(document, svg, 0, 0, { width: pixels[0], height: pixels[1], assumePt: true });
  document.end();
  await ended;
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
