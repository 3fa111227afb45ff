import { expect, test } from "vitest";
import { simulateWord, wordOf } from "../../src/solve/words.js";
import { Random } from "../../src/support/random.js";
import { ParityAig } from "../../src/upsets/parity-aig.js";

test("sums of the same terms are one literal, in any order", () => {
  const aig = new ParityAig();
  const terms = aig.inputs(40);
  const sum = (literals) => literals.reduce((a, b) => aig.xor(a, b));
  expect(sum([...terms, aig.not(terms[7]), ...terms.toReversed()])).toBe(aig.not(terms[7]));
});

test("every literal still has the value of the gate that was asked for", () => {
  const [aig, random] = [new ParityAig(), new Random()];
  const made = aig.inputs(6).map((literal) => ({ literal, word: random.word() | 0 }));
  while (made.length < 3000) {
    const [a, b, flip] = [random.pick(made), random.pick(made), random.below(2)];
    if (random.below(8) === 0)
      made.push({ literal: aig.and(a.literal ^ flip, b.literal), word: (a.word ^ -flip) & b.word });
    else made.push({ literal: aig.xor(a.literal ^ flip, b.literal), word: a.word ^ -flip ^ b.word });
  }
  const words = new Int32Array(aig.size);
  for (const { literal, word } of made.slice(0, 6)) words[literal >> 1] = word;
  simulateWord(aig, words);
  expect(made.filter(({ literal, word }) => wordOf(words, literal) !== word)).toEqual([]);
});
