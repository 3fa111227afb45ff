import type { Explanation } from "../../classify/explain.js";
import { listed, plural } from "../../support/words.js";
import type { Table, View } from "../view.js";
import { factsText } from "./classification.js";
import { partitionChart } from "./partition-chart.js";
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
  if (mixed.length === 0)
    return "No faulty state is equivalent to a good one, so some sequence tells them all apart: the fault is detectable.";
  const matched = new Set(mixed.flat());
  const odd = faultyStates.filter((state) => !matched.has(state));
  const opening = `Good and faulty states are equivalent in ${listed(mixed.map(blockText))}, so no sequence is a test.`;
  if (odd.length > 0) return `${opening} Only ${listed(odd)} can have a partial test.`;
  const cause = faultyStronglyConnected
    ? "The faulty machine is strongly connected, so every"
    : reduced && stronglyConnected && faultyStates.length <= states.length
      ? "The good machine is reduced and strongly connected, so every"
      : "Every";
  return `${opening} ${cause} faulty state has a good equivalent: the fault is redundant.`;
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

export const explanationView: View<Explanation> = {
  tag: "Explanation",
  summary,
  tables,
  charts: { partitions: partitionChart },
  scene: ({ circuit, faulty }) => (faulty ? { circuit: faulty, reference: circuit } : { circuit }),
};
