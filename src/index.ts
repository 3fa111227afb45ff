// The library. Whatever is exported here keeps working in every later release; test/api.test.js holds the list.
export { campaign, type CampaignOptions } from "./campaign/campaign.js";
export type { CampaignClass } from "./campaign/outcome.js";
export type { RegisterRow } from "./campaign/registers.js";
export type { Campaign, CampaignRow } from "./campaign/result.js";
export type { Circuit, Protection, Redesign, StateCode } from "./circuit/circuit.js";
export type { ResetInput } from "./circuit/design.js";
export type { FaultEntry, Faults } from "./circuit/fault-models.js";
export {
  type BridgeFault,
  type Fault,
  faultText,
  type FlipFault,
  type GlitchFault,
  type PowerupFault,
  type RandomFault,
  type RewireFault,
  type StuckFault,
  type TransitionFault,
  type UpsetFault,
} from "./circuit/fault.js";
export type { Hold } from "./circuit/hold.js";
export type { PatternFile, PatternOptions, Patterns } from "./circuit/patterns.js";
export type { Scheme, TradeoffRow } from "./circuit/protection.js";
export type { PatternRecord } from "./circuit/records.js";
export type { Change, Goal, KeptFault } from "./circuit/redesign.js";
export type { Responses } from "./circuit/responses.js";
export type { SealedChip } from "./circuit/sealed.js";
export type { Workload } from "./circuit/workload.js";
export type { Classification, ClassifiedFault, Mode, Verdict } from "./classify/classification.js";
export { classify, type ClassifyAgainstOptions, type ClassifyOptions } from "./classify/classify.js";
export { explain, type ExplainOptions, type Explanation, type ResponseRow } from "./classify/explain.js";
export { createSession } from "./commands/session.js";
export type { CompareOptions, Comparison, Witness } from "./compare/compare.js";
export {
  type Dictionary,
  dictionary,
  type DictionaryOptions,
  type DictionaryRow,
} from "./diagnose/dictionary/dictionary.js";
export type { NextPatterns } from "./diagnose/next-patterns.js";
export type { NextProbe } from "./diagnose/next-probe.js";
export type { Suspect } from "./diagnose/suspects.js";
export { type Chart, chart } from "./display/charts/chart.js";
export { plot, type PlotOptions } from "./display/charts/plot.js";
export { errorText } from "./display/error-text.js";
export { jsonOf } from "./display/json.js";
export type { Picture } from "./display/pictures/picture.js";
export { show, type ShowOptions } from "./display/pictures/show.js";
export { toPng, toSvg } from "./display/render.js";
export { textOf } from "./display/text.js";
export { type Collapsing, type CollapsingStep, explainCollapsing } from "./explain/collapsing.js";
export { explainMacro, type MacroTable } from "./explain/macro.js";
export { explainNets, type NetOptions, type NetRow, type NetTable } from "./explain/nets.js";
export { explainSearch, type SearchStep, type TestSearch } from "./explain/podem.js";
export {
  explainTestability,
  type Testability,
  type TestabilityRow,
  type TestabilityStep,
} from "./explain/testability.js";
export {
  type FaultSimulation,
  type FaultSimulationOptions,
  type GradedFault,
  simulateFaults,
} from "./faultsim/simulate-faults.js";
export type { CurvePoint } from "./faultsim/tally.js";
export {
  type TestbenchOptions,
  writeVerilog,
  writeVerilogTestbench,
  writeVhdl,
  writeVhdlTestbench,
} from "./formats/hdl/index.js";
export { type Loaded, read, type ReadOptions } from "./formats/read.js";
export type { FindFile, InputFile } from "./formats/source.js";
export { write, type WriteOptions } from "./formats/write.js";
export { cost, type Cost, type CostOptions, type CostRow, costs, type CostTable, costTable } from "./harden/cost.js";
export { harden, type HardenOptions } from "./harden/harden.js";
export { load, loadCircuit, type LoadOptions } from "./host/load.js";
export { merge, type MergeOptions } from "./host/merge.js";
export { save, type SaveOptions } from "./host/save.js";
export { inject, type InjectOptions } from "./inject/inject.js";
export { seal, type SealOptions } from "./inject/seal.js";
export { compare, simulate } from "./inject/sealed-analyses.js";
export type { RunOptions, Session } from "./language/session.js";
export type { Counts, PinCounts, RowCounts } from "./locate/counts.js";
export type { Step } from "./locate/edit-sequence.js";
export { locate } from "./locate/locate.js";
export type { Candidate, Location } from "./locate/location.js";
export type { LocateOptions, RepairOptions } from "./locate/options.js";
export { type Repair, repair } from "./locate/repair.js";
export { redesign, type RedesignOptions } from "./redesign/redesign.js";
export type { SimulationRow } from "./simulate/rows.js";
export type { Run, SimulateOptions, Simulation } from "./simulate/simulate.js";
export type { FaultClass } from "./statespace/decide.js";
export type { MachineFacts } from "./statespace/explicit/facts.js";
export type { Observation } from "./statespace/grade/grader.js";
export type { AnalysisOptions, Progress } from "./support/budget.js";
export { InputError, Interrupted, type Place } from "./support/errors.js";
export { Random } from "./support/random.js";
export { VERSION } from "./support/version.js";
export type { Encoding } from "./synthesize/encodings.js";
export { classifyUpsets, type UpsetOptions } from "./upsets/classify-upsets.js";
export type { RankedFlipflop, UpsetClassification, UpsetRow } from "./upsets/result.js";
export type { UpsetClass } from "./upsets/verdicts.js";
