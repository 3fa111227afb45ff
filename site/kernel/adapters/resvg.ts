// In place of @resvg/resvg-js: the same library as WebAssembly, with a font, since it cannot see the system's.
import { initWasm, Resvg as WasmResvg, type ResvgRenderOptions } from "@resvg/resvg-wasm";
import wasm from "@resvg/resvg-wasm/index_bg.wasm";
import bold from "dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf";
import regular from "dejavu-fonts-ttf/ttf/DejaVuSans.ttf";

const [code, ...fontBuffers] = await Promise.all(
  [wasm, regular, bold].map(async (file) => {
    const response = await fetch(new URL(file, import.meta.url));
    return new Uint8Array(await response.arrayBuffer());
  }),
);
await initWasm(code);

export class Resvg extends WasmResvg {
  constructor(svg: string, options: ResvgRenderOptions) {
    super(svg, { ...options, font: { fontBuffers, defaultFontFamily: "DejaVu Sans" } });
  }
}
