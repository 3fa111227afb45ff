import type { Circuit } from "../../circuit/circuit.js";
import { byProcess, vhdlProcess } from "./clocked.js";
import { type Assignment, designOf, type HdlDesign, type Section, withReset } from "./design.js";
import { VHDL } from "./dialect.js";
import { vhdlKeep } from "./keep.js";
import { fileText, indented, paragraphs, separated } from "./layout.js";
import type { Branch, Machine, StateCase } from "./machine.js";
import { quoted } from "./scope.js";

export const VHDL_LIBRARIES = ["library ieee;", "use ieee.std_logic_1164.all;"];

/** VHDL before 2008 cannot force a signal from outside, so a hardened entity has a generic that does it. */
export interface Forcing {
  readonly generic: string;
  readonly length: number;
}

export interface VhdlDesign extends HdlDesign {
  readonly forcing?: Forcing;
}

export function vhdlDesignOf(circuit: Circuit): VhdlDesign {
  const design = designOf(circuit, VHDL);
  const length = circuit.protection?.wordLength;
  return length ? { ...design, forcing: { generic: design.scope.like("FORCED"), length } } : design;
}

function entity({ name, clocking, ports, forcing }: VhdlDesign): string[] {
  const declarations = [
    ...(clocking ? [clocking.clock, clocking.reset].map((port) => [`${port} : in std_logic`, ""]) : []),
    ...ports.map(({ identifier, direction, range, was }) => {
      const type = range ? `std_logic_vector(${range.join(range[0] > range[1] ? " downto " : " to ")})` : "std_logic";
      return [
        `${identifier} : ${direction === "input" ? "in" : "out"} ${type}`,
        was === undefined ? "" : ` -- was ${quoted(was)}`,
      ];
    }),
  ];
  const [items, comments] = [0, 1].map((column) => declarations.map((declaration) => declaration[column]));
  const generic = forcing && [
    "-- For test benches only: a '0' or '1' holds that flip-flop at that value. The default adds no logic.",
    `generic (${forcing.generic} : string(1 to ${forcing.length}) := (others => '-'));`,
  ];
  const clauses = [
    ...(generic ?? []),
    ...(items.length > 0 ? ["port (", ...separated(items, ";", comments), ");"] : []),
  ];
  return [`entity ${name} is`, ...indented(clauses), "end entity;"];
}

const busType = ({ width }: Machine): string => `std_logic_vector(${width - 1} downto 0)`;

function stateDeclarations(machine: Machine): string[] {
  const declare = ({ constant, code, stored }: StateCase): string =>
    `constant ${constant} : ${busType(machine)} := "${code}";${stored ? ` -- stored as ${stored}` : ""}`;
  return [
    "-- The states.",
    ...machine.cases.map(declare),
    `signal ${machine.state}, ${machine.next} : ${busType(machine)};`,
  ];
}

function registerDeclarations({ registers }: HdlDesign, wires: readonly Assignment[]): string[] {
  return [
    "-- The register.",
    ...registers.map(
      ({ identifier, powerup }) => `signal ${identifier} : std_logic${powerup === "x" ? "" : ` := '${powerup}'`};`,
    ),
    ...vhdlKeep(
      registers.map(({ identifier }) => identifier),
      wires.flatMap(({ target, isBarrier }) => (isBarrier ? target : [])),
    ),
  ];
}

const test = (condition: string): string => `if ${condition.includes(" ") ? `(${condition})` : condition} = '1' then`;

function branchLine({ condition, to, raises }: Branch, goTo: string): string {
  const statements = [...(to ? [`${goTo} ${to};`] : []), ...raises.map((output) => `${output} <= '1';`)].join(" ");
  return condition === undefined ? statements : `${test(condition)} ${statements} end if;`;
}

function machineProcess(machine: Machine, { ports, scope }: HdlDesign): string[] {
  const { state, next, target, outputs, cases } = machine;
  const goTo = target ? `${target} :=` : `${next} <=`;
  const body = ({ constant, branches }: StateCase): string[] =>
    indented([`${goTo} ${constant};`, ...branches.map((branch) => branchLine(branch, goTo))]);
  const gathered = target && scope.like("gathered");
  const choice = gathered
    ? [
        `${gathered} := (others => '0');`,
        ...cases.flatMap((one) => [
          test(one.condition),
          ...body(one),
          `  ${gathered} := ${gathered} or ${target};`,
          "end if;",
        ]),
        `${next} <= ${gathered};`,
      ]
    : [
        `case ${state} is`,
        ...indented([
          ...cases.flatMap((one) => [`when ${one.constant} =>`, ...body(one)]),
          "when others =>",
          `  ${next} <= (others => '0');`,
        ]),
        "end case;",
      ];
  const inputs = ports.filter(({ direction }) => direction === "input").map(({ identifier }) => identifier);
  return [
    `process (${[state, ...inputs].join(", ")})`,
    ...(gathered ? [`  variable ${target}, ${gathered} : ${busType(machine)};`] : []),
    "begin",
    ...indented([...outputs.map((output) => `${output} <= '0';`), ...choice]),
    "end process;",
  ];
}

function sectionLines({ title, assignments, machine }: Section, design: HdlDesign): string[] {
  return [
    `-- ${title}`,
    ...assignments.map(({ target, expression }) => `${target} <= ${expression};`),
    ...(machine ? machineProcess(machine, design) : []),
  ];
}

function clockedProcesses({ registers, clocking, forcing }: VhdlDesign): string[][] {
  const holds = new Map(
    registers.slice(0, forcing?.length ?? 0).map(({ identifier }, bit) => {
      const forced = `${forcing?.generic}(${bit + 1})`;
      return [
        identifier,
        `if ${forced} = '0' then ${identifier} <= '0'; elsif ${forced} = '1' then ${identifier} <= '1'; end if;`,
      ];
    }),
  );
  return byProcess(registers).map((group) =>
    vhdlProcess(
      withReset(group, clocking?.reset as string, VHDL),
      group.flatMap(({ identifier }) => holds.get(identifier) ?? []),
    ),
  );
}

/** The circuit as an entity for VHDL-93 or later. One with flip-flops gets a clock and a synchronous reset before its ports. */
export function writeVhdl(circuit: Circuit): string {
  const design = vhdlDesignOf(circuit);
  const { name, sections, clocking } = design;
  const wires = sections.flatMap(({ assignments }) => assignments.filter(({ declares }) => declares));
  const declarations = [
    ...sections.flatMap(({ machine }) => (machine ? [stateDeclarations(machine)] : [])),
    ...(wires.length > 0 ? [[`signal ${wires.map(({ target }) => target).join(", ")} : std_logic;`]] : []),
    ...(clocking ? [registerDeclarations(design, wires)] : []),
  ];
  const statements = [...sections.map((section) => sectionLines(section, design)), ...clockedProcesses(design)];
  return fileText([
    ...design.remarks.map((remark) => `-- ${remark}`),
    ...VHDL_LIBRARIES,
    "",
    ...entity(design),
    "",
    `architecture rtl of ${name} is`,
    ...paragraphs(declarations).slice(1),
    "begin",
    ...paragraphs(statements).slice(1),
    "end architecture;",
  ]);
}
