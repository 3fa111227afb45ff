import type { Campaign, CampaignRecord } from "../../campaign/result.js";
import { spaceSize } from "../../campaign/strikes.js";
import { grouped, plural } from "../../support/words.js";
import { percentText } from "../classify/words.js";
import type { View } from "../view.js";
import { latencyChart } from "./latency-chart.js";
import { mapChart } from "./map-chart.js";
import { classesChart, registersChart } from "./rate-charts.js";
import { BEST_FIRST, strikeNoun } from "./words.js";

function scopeText({ selection, shard, length }: CampaignRecord): string {
  const { space, count, drawn } = selection;
  const noun = strikeNoun(space);
  const part = shard[1] > 1 ? `, part ${shard[0]} of ${shard[1]}` : "";
  const strikes = drawn
    ? `a sample of ${grouped(count)} among ${plural(spaceSize(space), ...noun)}`
    : plural(count, ...noun);
  if (space.kind === "list") return `${strikes}${part}, over ${plural(length, "cycle")}`;
  const sites = plural(space.sites.length, space.kind === "upset" ? "flip-flop" : "net");
  const cycles = space.cycles.length < length ? `${grouped(space.cycles.length)} of ` : "";
  return `${strikes}${part} (${sites}, ${cycles}${plural(length, "cycle")})`;
}

function summary(result: Campaign): string {
  const { record, total, low, high, notes } = result;
  const shares = BEST_FIRST.filter((name) => result[name] > 0 || name === "silent").map(
    (name) => `${grouped(result[name])} ${name}${total > 0 ? ` (${percentText((100 * result[name]) / total)})` : ""}`,
  );
  const confidence = record.selection.drawn ? ", at 95% confidence" : "";
  const bounds = `The silent rate is between ${percentText(low)} and ${percentText(high)}${confidence}.`;
  return [
    `${record.name}: ${scopeText(record)}.`,
    `${shares.join(", ")}.`,
    ...(low < high && record.shard[1] === 1 ? [bounds] : []),
    ...notes,
  ].join("\n");
}

const campaignView: View<Campaign> = {
  tag: "Campaign",
  summary,
  tables({ registers, flagged, unknown, record }) {
    const columns = [
      ...["register", "bits", "total", "masked", "latent"],
      ...(flagged > 0 ? ["flagged", "silent"] : ["silent"]),
      ...(unknown > 0 ? ["unknown", "rate"] : ["rate"]),
      ...(unknown > 0 || record.selection.drawn ? ["low", "high"] : []),
    ];
    return [{ rows: registers, columns, whole: { rows: registers } }];
  },
  charts: { map: mapChart, registers: registersChart, latency: latencyChart },
  defaultChart: ({ record }) => (record.selection.space.kind === "list" ? "registers" : "map"),
  listCharts: { classes: classesChart },
};

export const campaignViews: readonly View[] = [campaignView];
