import type { TopLevelSpec } from "vega-lite";
import type { Explanation } from "../../classify/explain.js";
import { listed, plural } from "../../support/words.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";
import type { Table, View } from "../view.js";
import { factsText } from "./classification.js";
import { sequenceText } from "./words.js";

const blockText = (block: readonly string[]): string => `(${block.join(" ")})`;

function theoremText({
  states,
  faultyStates = [],
  equivalent,
  faultyStronglyConnected,
  reduced,
  stronglyConnected,
}: Explanation): string {
  const good = new Set(states);
  const mixed = equivalent.filter(
    (block) => block.some((state) => good.has(state)) && block.some((state) => !good.has(state)),
  );
  if (mixed.length === 0) return "No faulty state is equivalent to a good one, so the fault is detectable (Theorem 4).";
  const matched = new Set(mixed.flat());
  const odd = faultyStates.filter((state) => !matched.has(state));
  const opening = `Good and faulty states are equivalent in ${listed(mixed.map(blockText))}, so there is no test (Theorem 4).`;
  if (odd.length > 0) return `${opening} Only ${listed(odd)} can have a partial test.`;
  const theorem = faultyStronglyConnected
    ? " (Theorem 5)"
    : reduced && stronglyConnected && faultyStates.length <= states.length
      ? " (Theorem 6)"
      : "";
  return `${opening} Every faulty state has a good equivalent, so the fault is redundant${theorem}.`;
}

function responsesText({ patterns = [], responses = [], states, faultyStates }: Explanation): string {
  const sequence = sequenceText(patterns);
  if (!faultyStates) {
    const [answers, finals] = [
      responses.map(({ response }) => response.join()),
      responses.map(({ final }) => final),
    ].map((items) => [...new Set(items)]);
    return `${sequence} gets ${plural(answers.length, "different response")}, and leaves it in ${listed(finals, "or")}.`;
  }
  const exposed = responses.slice(states.length).flatMap(({ state, sameAs }) => (sameAs?.length ? [] : state));
  if (exposed.length === faultyStates.length)
    return `${sequence} is a test: no good state answers like any faulty one.`;
  if (exposed.length === 0) return `${sequence} shows nothing: each faulty state answers like some good one.`;
  return `${sequence} shows the fault only from ${listed(exposed, "or")}.`;
}

function summary(result: Explanation): string {
  const { circuit, faulty, states, equivalent, synchronizedTo } = result;
  const lines = [
    `${circuit.name} has ${plural(states.length, "state")}. It ${factsText(result, ` to ${synchronizedTo}`)}`,
  ];
  if (faulty) lines.push(theoremText(result));
  else if (equivalent.length > 0) lines.push(`Equivalent states: ${listed(equivalent.map(blockText))}.`);
  if (result.responses) lines.push(responsesText(result));
  return [...lines, ...result.notes].join("\n");
}

/** With a sequence, the question is what it does, so the responses come first. */
function tables({ table, partitions, responses, faulty }: Explanation): Table[] {
  const steps = {
    title: "Partitions",
    rows: partitions.map(({ step, blocks }) => ({ step, blocks: blocks.map(blockText).join("") })),
  };
  if (responses)
    return [{ title: "Responses", rows: responses.map((row) => ({ ...row, response: row.response.join(" ") })) }];
  return [{ title: faulty ? "Direct sum" : "State table", rows: table }, steps];
}

function blocksChart({ circuit, faulty, partitions }: Explanation): TopLevelSpec {
  const values = partitions.map(({ step, blocks }) => ({
    step,
    blocks: blocks.length,
    largest: blocks.reduce((most, { length }) => Math.max(most, length), 0),
  }));
  return {
    title: `${circuit.name}${faulty ? ` and ${faulty.name}` : ""}: how the states come apart`,
    width: CHART_WIDTH,
    data: { values },
    mark: { type: "bar", color: PALETTE.blue },
    encoding: {
      x: { field: "step", type: "ordinal", title: "inputs applied", axis: { labelAngle: 0, labelOverlap: true } },
      y: { field: "blocks", type: "quantitative", title: "blocks of states", axis: { tickMinStep: 1 } },
      tooltip: [{ field: "step" }, { field: "blocks" }, { field: "largest", title: "largest block" }],
    },
  };
}

export const explanationView: View<Explanation> = {
  tag: "Explanation",
  summary,
  tables,
  charts: { partitions: blocksChart },
  scene: ({ circuit, faulty }) => ({ circuit: faulty ?? circuit }),
};
