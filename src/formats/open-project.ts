// From the files and options of `load` to a project.
import { type Environment, type FileList, type ListedPath, openListed, readFileList } from "./file-list.js";
import { checkSettings, macroTexts, type Project, type Settings } from "./project.js";
import { type FindFile, type InputFile, Remarks, Source } from "./source.js";

export interface ProjectOptions {
  /** The module, entity or model that is the circuit. */
  readonly top?: string;
  /** Further files of the design, or file lists. */
  readonly files?: readonly InputFile[];
  /** Files that define the cells: Verilog, Liberty, genlib or BLIF. */
  readonly libraries?: readonly InputFile[];
  /** Values for the top's parameters or generics. Text is a string, unless it is a number such as `8'hff`. */
  readonly parameters?: Settings;
  /** Verilog's macros. */
  readonly defines?: Settings;
  /** Folders in which `` `include `` and `$readmemh` also look. */
  readonly includes?: readonly string[];
  /** Supplies the files that a file list, `` `include `` and `.search` name. */
  readonly findFile?: FindFile;
  /** The variables that a file list may use. */
  readonly environment?: Environment;
  /** Runs `ghdl synth`. */
  readonly ghdl?: Project["ghdl"];
  /** Whether the flip-flops will be cut, so that clocks play no part. */
  readonly scan?: boolean;
}

const FILE_LIST = /\.(?:f|flist|vc)$/i;

/** The name of a listed folder as it counts from the folder of the script. */
function folderName({ path, list }: ListedPath): string {
  return /^(?:\/|\w:)/.test(path) ? path : list.file.replace(/[^/\\]*$/, "") + path;
}

/** Opens the files, and those that the file lists among them name. The options win over what a list says. */
export function openProject(first: InputFile, options: ProjectOptions, isList: boolean): Project {
  const { files = [], libraries = [], includes = [], findFile, environment } = options;
  const lists: FileList[] = [];
  const findInFolders: FindFile = (name, from) => {
    let found = findFile?.(name, from);
    for (const folder of includes) found ??= findFile?.(`${folder}/${name}`, first.file);
    for (const { path, list } of lists.flatMap((each) => each.includes))
      found ??= findFile?.(`${path}/${name}`, list.file);
    return found ?? (from === first.file ? undefined : findFile?.(name, first.file));
  };
  const main = new Source(first, new Remarks(), findInFolders);
  const sources = [main, ...files.map((file) => main.sibling(file))].flatMap((source) => {
    if (!FILE_LIST.test(source.file) && !(isList && source === main)) return source;
    lists.push(readFileList(source, environment));
    return lists[lists.length - 1].files.map(openListed);
  });
  if (sources.length === 0) throw main.error(`${main.file} names no file of a design`, 1);

  const [parameters, defines] = (["parameters", "defines"] as const).map((option) => {
    const settings: Settings = Object.assign({}, ...lists.map((list) => list[option]), options[option]);
    checkSettings(settings, option);
    return settings;
  });
  const folders = lists.flatMap((list) => list.libraryFolders);
  const extensions = [...lists.flatMap((list) => list.extensions), ".v", ".sv"];
  const findModule = (name: string): Source | undefined => {
    let found: Source | undefined;
    for (const { path, list } of folders)
      for (const extension of extensions) found ??= list.include(`${path}/${name}${extension}`);
    return found;
  };
  return {
    main,
    sources: [...new Set(sources)],
    top: options.top ?? lists.findLast((list) => list.top)?.top,
    libraries: [
      ...libraries.map((file) => main.sibling(file)),
      ...lists.flatMap((list) => list.libraries.map(openListed)),
    ],
    ghdl: options.ghdl,
    scan: options.scan,
    parameters,
    defines: macroTexts(defines),
    includes: [...includes, ...lists.flatMap((list) => list.includes.map(folderName))],
    findModule: folders.length > 0 ? findModule : undefined,
  };
}
