import { isChart } from "./charts/chart.js";
import { htmlOf } from "./html.js";
import { isPicture } from "./pictures/picture.js";
import { svgToPng, toSvg } from "./render.js";
import { textOf } from "./text.js";

/** JupyterLab ignores the type of version 6, and would prefer HTML to a chart if both were sent. */
export const VEGA_LITE_TYPE = "application/vnd.vegalite.v5+json";

/** One value in several forms, by MIME type. */
export type MimeBundle = Readonly<Record<string, unknown>>;

/** A value in every form that a notebook can show. `png` adds a bitmap of a drawing, for viewers without scripts. */
export async function mimeBundle(
  value: unknown,
  { png = false }: { readonly png?: boolean } = {},
): Promise<MimeBundle> {
  const bundle: Record<string, unknown> = { "text/plain": textOf(value) };
  if (isChart(value) || isPicture(value)) {
    const svg = await toSvg(value);
    if (isChart(value)) bundle[VEGA_LITE_TYPE] = JSON.parse(JSON.stringify(value.spec));
    bundle["image/svg+xml"] = svg;
    if (png)
      bundle["image/png"] = btoa(Array.from(await svgToPng(svg, 1), (byte) => String.fromCharCode(byte)).join(""));
    return bundle;
  }
  const html = htmlOf(value);
  return html === undefined ? bundle : { ...bundle, "text/html": html };
}
