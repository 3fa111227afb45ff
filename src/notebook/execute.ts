import type { Progress } from "../support/budget.js";
import { Interrupted } from "../support/errors.js";
import type { CellRunner } from "./cells.js";
import { type Cell, hasTag, type Notebook } from "./file.js";
import { KERNEL_INFO, KERNEL_SPEC } from "./kernel-info.js";
import { appendOutput, type Output } from "./outputs.js";

export interface ExecuteOptions {
  /** What errors call the notebook. */
  readonly name: string;
  readonly signal: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Called as each cell is reached, whatever its type. */
  readonly onCell?: (cell: Cell) => void;
  /** Called for each output but the error that ends the run. */
  readonly onOutput?: (output: Output) => void;
  readonly onPrint?: (values: readonly unknown[]) => void;
}

export interface Executed {
  /** With outputs as far as the run came. */
  readonly notebook: Notebook;
  /** What ended the run early. */
  readonly failure?: Error;
}

/** Runs the cells in order. Two of Jupyter's tags count: `skip-execution`, and `raises-exception`, which lets a cell fail. */
export async function executeNotebook(
  notebook: Notebook,
  runner: CellRunner,
  options: ExecuteOptions,
): Promise<Executed> {
  const { name, signal, onProgress, onCell, onOutput, onPrint } = options;
  const cells = [...notebook.cells];
  let failure: Error | undefined;
  let count = 0;
  for (let i = 0; i < cells.length && !failure; i++) {
    const cell = cells[i];
    onCell?.(cell);
    if (cell.cell_type !== "code" || cell.source.trim() === "" || hasTag(cell, "skip-execution")) continue;
    const outputs: Output[] = [];
    const emit = (output: Output): void => {
      appendOutput(outputs, output);
      onOutput?.(output);
    };
    count++;
    const { result, error, cause } = await runner.run(cell.source, {
      name: `${name}, cell [${count}]`,
      signal,
      emit,
      onProgress,
      onPrint,
    });
    if (result) emit({ output_type: "execute_result", execution_count: count, data: result, metadata: {} });
    if (error && hasTag(cell, "raises-exception") && !(cause instanceof Interrupted)) emit(error);
    else if (error) {
      outputs.push(error);
      failure = cause;
    }
    cells[i] = { ...cell, execution_count: count, outputs };
  }
  const metadata = {
    ...notebook.metadata,
    faultlab: runner.provenance(),
    kernelspec: KERNEL_SPEC,
    language_info: KERNEL_INFO.language_info,
  };
  return { notebook: { ...notebook, cells, metadata }, failure };
}
