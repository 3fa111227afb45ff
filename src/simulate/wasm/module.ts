// The binary format of WebAssembly, as far as the kernels need it.

export const [I32, V128] = [0x7f, 0x7b];

export function unsigned(value: number): number[] {
  const bytes: number[] = [];
  for (; value > 0x7f; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

export function signed(value: number): number[] {
  const bytes: number[] = [];
  for (value |= 0; value < -0x40 || value >= 0x40; value >>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value & 0x7f);
  return bytes;
}

/** A function from 32-bit integers to one. */
export interface FunctionBody {
  readonly parameters: number;
  /** The type of each local after the parameters. */
  readonly locals: number[];
  readonly code: number[];
}

const sized = (bytes: readonly number[]): number[] => unsigned(bytes.length).concat(bytes);
const list = (items: readonly number[][]): number[] => unsigned(items.length).concat(...items);
const text = (name: string): number[] => sized(Array.from(name, (letter) => letter.charCodeAt(0)));

const HEAD = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10 };
const [FUNCTION_TYPE, FUNCTION, MEMORY, FUNCTION_NAMES, END] = [0x60, 0, 2, 1, 0x0b];

/** A module that exports `functions`, and imports its memory as `host.memory`. */
export function encodeModule(functions: ReadonlyMap<string, FunctionBody>): Uint8Array<ArrayBuffer> {
  const [names, bodies] = [[...functions.keys()], [...functions.values()]];
  const section = (id: number, items: readonly number[][]): number[] => [id].concat(sized(list(items)));
  const signature = ({ parameters }: FunctionBody): number[] => [
    FUNCTION_TYPE,
    ...sized(new Array<number>(parameters).fill(I32)),
    ...sized([I32]),
  ];
  const definition = ({ locals, code }: FunctionBody): number[] =>
    sized(list(locals.map((type) => [1, type])).concat(code, END));
  // Profilers show these.
  const labels = section(
    FUNCTION_NAMES,
    names.map((name, i) => [i, ...text(name)]),
  );
  return Uint8Array.from(
    HEAD.concat(
      section(Section.type, bodies.map(signature)),
      section(Section.import, [[...text("host"), ...text("memory"), MEMORY, 0, 0]]),
      section(
        Section.function,
        bodies.map((_, i) => [i]),
      ),
      section(
        Section.export,
        names.map((name, i) => [...text(name), FUNCTION, i]),
      ),
      section(Section.code, bodies.map(definition)),
      [Section.custom, ...sized([...text("name"), ...labels])],
    ),
  );
}
