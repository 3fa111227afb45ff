// What a cell shows, in the shape that both Jupyter's messages and its files use.
import type { MimeBundle } from "../display/mime.js";

export interface StreamOutput {
  readonly output_type: "stream";
  readonly name: "stdout" | "stderr";
  readonly text: string;
}

export interface DisplayOutput {
  readonly output_type: "display_data" | "execute_result";
  readonly data: MimeBundle;
  readonly metadata: object;
  /** Only in an `execute_result`. */
  readonly execution_count?: number;
}

export interface ErrorOutput {
  readonly output_type: "error";
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
}

export type Output = StreamOutput | DisplayOutput | ErrorOutput;

/** Adds `output` to `outputs`, joining text to the text of the same stream before it. */
export function appendOutput(outputs: Output[], output: Output): void {
  const last = outputs.at(-1);
  if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
    outputs[outputs.length - 1] = { ...last, text: last.text + output.text };
  } else outputs.push(output);
}

export const warningOutput = (message: string): Output => ({
  output_type: "stream",
  name: "stderr",
  text: `warning: ${message}\n`,
});
