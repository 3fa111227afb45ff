export { type Chart, chart } from "./charts/chart.js";
export { plot, type PlotOptions } from "./charts/plot.js";
export { errorText } from "./error-text.js";
export { jsonOf } from "./json.js";
export type { Picture } from "./pictures/picture.js";
export { show, type ShowOptions } from "./pictures/show.js";
export { toPng, toSvg } from "./render.js";
export { textOf } from "./text.js";
