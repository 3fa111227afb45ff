import type { TopLevelSpec } from "vega-lite";
import type { Circuit, Protection } from "../../circuit/circuit.js";
import { corrects } from "../../circuit/protection.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { grouped, plural } from "../../support/words.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";
import type { Charts } from "../view.js";
import { costChart } from "./cost-chart.js";
import { tradeoffChart } from "./tradeoff-chart.js";

const MOST_STATES = 48;
const MOST_BITS = 40;

const ENCODING_WORDS: Readonly<Record<string, string>> = {
  binary: " in binary code",
  gray: " in Gray code",
  onehot: " in one-hot code",
  johnson: " in Johnson code",
  given: " in the given code",
  best: " in the cheapest code found",
};

/** The flip-flops of the machine that the code word holds. */
function protectedFlipflops({ flipflops }: Circuit, { machine, wordLength }: Protection): string[] {
  const left = new Set(flipflops.slice(wordLength));
  return machine.flipflops.filter((name) => !left.has(name));
}

/** What `harden` did to the circuit, in a sentence or two; nothing for a circuit that it did not make. */
export function describeProtection(circuit: Circuit): string[] {
  const { protection, flipflops } = circuit;
  if (!protection) return [];
  const {
    scheme,
    encoding,
    wordLength,
    stages: { words },
    logic,
    correctedOutput,
    recovery,
  } = protection;
  const bits = `${plural(protectedFlipflops(circuit, protection).length, "state bit")}${ENCODING_WORDS[encoding] ?? ""}`;
  const goes = `leads to ${recovery === "reset" ? "the reset state" : recovery}`;
  const illegal = recovery === undefined ? "" : `; an illegal code ${goes}`;
  const sentence = {
    hamming: `A Hamming code of ${plural(wordLength, "bit")} holds ${bits}: one upset is corrected at once${illegal}.`,
    secded: `A SEC-DED code of ${plural(wordLength, "bit")} holds ${bits}: one upset is corrected at once; a double one raises ${circuit.outputs.at(-1)} and ${goes}.`,
    tmr: `Three copies hold ${bits}: one upset is outvoted at once${illegal}.`,
    safe: `The register holds ${bits}: nothing is corrected${illegal}.`,
    none: `The register holds ${bits}, without protection.`,
  }[scheme];
  const left = flipflops.length - wordLength;
  const sentences = [
    sentence,
    words.length > 1 &&
      scheme !== "tmr" &&
      corrects(scheme) &&
      `They form ${words.length} words, by clock and asynchronous reset.`,
    logic && "The logic and the voters are tripled too.",
    correctedOutput && `The alarm ${correctedOutput} is 1 while an upset is being corrected.`,
    left > 0 && `${plural(left, "other flip-flop is", "other flip-flops are")} left as before.`,
  ];
  return [sentences.filter(Boolean).join(" ")];
}

function codeWords(circuit: Circuit): TopLevelSpec {
  const { codes, flipflops, protection, name } = circuit;
  if (!codes) throw new InputError(`${name} has no named states, so it has no codes to plot`, { subject: "kind" });
  const own = new Set(protection?.machine.flipflops ?? flipflops);
  const bits = flipflops.slice(0, MOST_BITS);
  const values = codes.slice(0, MOST_STATES).flatMap(({ state, code }) =>
    bits.map((flipflop, bit) => ({
      state,
      flipflop,
      value: code[bit],
      role: own.has(flipflop) ? "state bit" : "added bit",
    })),
  );
  const cut = codes.length > MOST_STATES || flipflops.length > MOST_BITS;
  const step = Math.min(36, Math.floor(CHART_WIDTH / Math.max(bits.length, Math.min(codes.length, MOST_STATES))));
  return {
    title: {
      text: `The code words of ${name}`,
      subtitle: cut ? `the first of ${grouped(codes.length)} states and ${grouped(flipflops.length)} bits` : "",
    },
    width: { step },
    height: { step },
    data: { values },
    encoding: {
      x: {
        field: "flipflop",
        type: "nominal",
        title: "flip-flop",
        sort: null,
        axis: step > 30 ? { labelAngle: 0 } : {},
      },
      y: { field: "state", type: "nominal", sort: null },
      tooltip: [{ field: "state" }, { field: "flipflop" }, { field: "value" }],
    },
    layer: [
      {
        mark: { type: "rect", stroke: "white" },
        encoding: {
          color: {
            field: "role",
            type: "nominal",
            title: null,
            scale: { domain: ["state bit", "added bit"], range: [PALETTE.sky, PALETTE.orange] },
          },
          fillOpacity: { condition: { test: "datum.value === '1'", value: 1 }, value: 0.25 },
        },
      },
      {
        mark: { type: "text", color: PALETTE.ink, fontSize: Math.min(12, step - 2) },
        encoding: { text: { field: "value" } },
      },
    ],
  };
}

/** A hardened circuit's cost beside that of the same machine unprotected and under tmr. */
async function costBesideOthers(circuit: Circuit, options: AnalysisOptions): Promise<TopLevelSpec> {
  const { costTable } = await import("../../harden/cost.js");
  const { harden } = await import("../../harden/harden.js");
  const { protection } = circuit;
  if (!protection) return costChart(await costTable([circuit], options));
  const registers = protectedFlipflops(circuit, protection);
  const circuits = [circuit];
  for (const scheme of ["none", "tmr"] as const)
    if (scheme !== protection.scheme) circuits.push(await harden(protection.machine, { scheme, registers }));
  const table = await costTable(circuits, options);
  return costChart({ ...table, rows: table.rows.map((row) => ({ ...row, encoding: protection.encoding })) });
}

export const protectionCharts: Charts<Circuit> = { codes: codeWords, cost: costBesideOthers, tradeoff: tradeoffChart };

/** The chart that suits a hardened circuit; nothing for another. */
export function defaultProtectionChart({ protection, codes, tradeoff }: Circuit): string | undefined {
  return tradeoff ? "tradeoff" : protection && (codes ? "codes" : "cost");
}

export const circuitListCharts: Charts<readonly Circuit[]> = {
  async cost(circuits, options) {
    const { costTable } = await import("../../harden/cost.js");
    return costChart(await costTable(circuits, options));
  },
};
