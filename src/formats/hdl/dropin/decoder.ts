// The correction of a Hamming word as one function. As separate gates it would glitch in a simulator whenever the word
// changes, and an output that a test bench takes as a clock would tick.
import type { Circuit } from "../../../circuit/circuit.js";
import type { CodeWord } from "../../../circuit/protection.js";
import { hexText } from "../../../circuit/buses.js";
import { intactProtection } from "../design.js";
import { indented } from "../layout.js";
import type { Scope } from "../scope.js";
import { type Declared, declared } from "./registers.js";
import type { Wiring } from "./wiring.js";

/** Its value is the parity of the word, then the position of the wrong bit, then the corrected word. */
export interface Decoder {
  readonly name: string;
  readonly length: number;
  /** How many of the bits, from the left, have a position: all but the overall parity. */
  readonly positions: number;
  readonly checks: number;
}

export interface Decoding {
  readonly decoder: Decoder;
  readonly stored: readonly number[];
  readonly result: Declared;
  /** By bit of `result`, the net that it takes the place of. */
  readonly gives: readonly (number | undefined)[];
}

const TITLE = "Correction: the failed parity checks spell the position of the wrong bit, from 1 at the left.";

/** The Hamming words that are still stored and read as `harden` made them. */
function hammingWords(circuit: Circuit): CodeWord[] {
  const words: CodeWord[] = [];
  const replaced = new Set<string>();
  for (let each = intactProtection(circuit); each && !each.logic; each = intactProtection(each.machine)) {
    const { machine, stages } = each;
    words.push(
      ...stages.words.filter(
        ({ flipflops, position }) => position.length > 0 && !flipflops.some((name) => replaced.has(name)),
      ),
    );
    machine.flipflops.forEach((name, bit) => stages.state[bit] !== name && replaced.add(name));
  }
  return words;
}

export function decodingsOf(circuit: Circuit, { netOf }: Wiring, scope: Scope): Decoding[] {
  const decoders = new Map<string, Decoder>();
  return hammingWords(circuit).map(({ flipflops, position, corrected, odd }) => {
    const [length, checks] = [flipflops.length, position.length];
    const positions = odd === undefined ? length : length - 1;
    const key = `${length} ${positions}`;
    const decoder = decoders.get(key) ?? { name: scope.like(`decode${length}`), length, positions, checks };
    decoders.set(key, decoder);
    return {
      decoder,
      stored: flipflops.map((name) => netOf(name) as number),
      result: declared(scope.dialect, scope.like("decoded"), { left: length + checks, right: 0 }),
      gives: [odd, ...position, ...corrected].map((name) => (name === undefined ? name : netOf(name))),
    };
  });
}

export function verilogDecoder({ name, length, positions, checks }: Decoder, holds: string): string[] {
  const check = (j: number): string => {
    const mask = Array.from({ length }, (_, i) => (i < positions ? ((i + 1) >> j) & 1 : 0)).join("");
    return `position[${j}] = ${holds}(^(word & ${length}'h${hexText(mask)}));`;
  };
  const body = [
    ...Array.from({ length: checks }, (_, j) => check(j)),
    `wrong = {1'b1, ${length}'b0} >> position;`,
    `${name} = {${holds}(^word), position, word ^ wrong[${length - 1}:0]};`,
  ];
  return [
    `// ${TITLE}`,
    `function [${length + checks}:0] ${name}(input [${length - 1}:0] word);`,
    ...indented([`reg [${checks - 1}:0] position;`, `reg [${length}:0] wrong;`, "begin", ...indented(body), "end"]),
    "endfunction",
  ];
}

export function vhdlDecoder({ name, length, positions, checks }: Decoder, holds: string, scope: Scope): string[] {
  const [word, position, corrected, odd, wrong, i, j] = "word position corrected odd wrong i j"
    .split(" ")
    .map((stem) => scope.like(stem));
  const covers = `(${i} / 2 ** ${j}) mod 2 = 1`;
  const overChecks = (statement: string): string => `  for ${j} in ${position}'range loop ${statement} end loop;`;
  return [
    `-- ${TITLE}`,
    `function ${name}(${word} : std_logic_vector(1 to ${length})) return std_logic_vector is`,
    `  variable ${position} : std_logic_vector(${checks - 1} downto 0) := (others => '0');`,
    `  variable ${corrected} : std_logic_vector(1 to ${length}) := ${word};`,
    `  variable ${odd}, ${wrong} : std_logic := '0';`,
    "begin",
    ...indented([
      `for ${i} in ${word}'range loop`,
      `  ${odd} := ${odd} xor ${word}(${i});`,
      overChecks(
        `if ${i} <= ${positions} and ${covers} then ${position}(${j}) := ${position}(${j}) xor ${word}(${i}); end if;`,
      ),
      "end loop;",
      `for ${j} in ${position}'range loop ${position}(${j}) := ${holds}(${position}(${j})); end loop;`,
      `for ${i} in 1 to ${positions} loop`,
      `  ${wrong} := '1';`,
      overChecks(
        `if ${covers} then ${wrong} := ${wrong} and ${position}(${j}); else ${wrong} := ${wrong} and not ${position}(${j}); end if;`,
      ),
      `  ${corrected}(${i}) := ${word}(${i}) xor ${wrong};`,
      "end loop;",
      `return ${holds}(${odd}) & ${position} & ${corrected};`,
    ]),
    "end function;",
  ];
}
