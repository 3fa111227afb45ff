import { join, resolve } from "node:path";
import { mergeParts } from "../campaign/merge.js";
import { type Campaign, isCampaign } from "../campaign/result.js";
import { InputError } from "../support/errors.js";
import { load, type LoadOptions } from "./load.js";
import { entriesOf, kindAt, withHome } from "./search.js";

export type MergeOptions = Pick<LoadOptions, "folder" | "onFile">;

function filesIn(name: string, folder: string): string[] {
  const path = resolve(folder, withHome(name));
  if (kindAt(path) !== "folder") return [name];
  const files = entriesOf(path).filter((entry) => /^[^.].*\.campaign$/i.test(entry));
  if (files.length === 0) throw new InputError(`the folder "${name}" has no .campaign file`, { subject: name });
  return files.map((file) => join(name, file));
}

/** Joins the shards of a campaign into the result of one run. Each is a result, its file, or a folder of such files. */
export async function merge(
  shards: string | readonly (Campaign | string)[],
  options: MergeOptions = {},
): Promise<Campaign> {
  const items = [shards]
    .flat()
    .flatMap<Campaign | string>((item) => (isCampaign(item) ? item : filesIn(item, options.folder ?? ".")));
  const parts: Campaign[] = [];
  for (const item of items)
    parts.push(isCampaign(item) ? item : ((await load(item, { ...options, format: "campaign" })) as Campaign));
  return mergeParts(
    parts,
    items.map((item, i) => (isCampaign(item) ? `item ${i + 1}` : item)),
  );
}
