// The plain engine's time on an even sample of the faults, scaled to all of them, and whether the kernels agree with it.
import { startState } from "../../src/circuit/circuit.js";
import { resolvePatterns } from "../../src/circuit/patterns.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { load } from "../../src/host/load.js";
import { FaultSimulator } from "../../src/simulate/fault-simulator.js";
import { plainDetections } from "../../src/simulate/plain/faults.js";
import { finish } from "../../src/support/steps.js";

const SAMPLE = 310;

const [circuitFile, vectorFile, start] = process.argv.slice(2);
const circuit = await load(circuitFile);
const patterns = resolvePatterns(circuit, { patterns: await load(vectorFile) });
const faults = stuckFaults(circuit.netlist, { collapsed: true });
const places = Array.from({ length: SAMPLE }, (_, i) => Math.floor((i * faults.length) / SAMPLE));
const sample = places.map((place) => faults[place]);

const started = performance.now();
const plain = finish(plainDetections(circuit, sample, patterns, startState(circuit, start)));
const seconds = ((performance.now() - started) / 1000) * (faults.length / SAMPLE);
const { first } = new FaultSimulator(circuit, faults).detect(patterns, { start });
console.log(JSON.stringify({ seconds, agrees: places.every((place, i) => first[place] === plain[i]) }));
