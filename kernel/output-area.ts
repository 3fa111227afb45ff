import { progressText } from "../src/display/progress.js";
import type { Output, StreamOutput } from "../src/notebook/outputs.js";
import type { Progress } from "../src/support/budget.js";
import type { Request } from "./request.js";

const MERGE_TEXT_MILLISECONDS = 100;
const FIRST_PROGRESS_MILLISECONDS = 1000;
const NEXT_PROGRESS_MILLISECONDS = 250;

/** Publishes what appears under one cell: its outputs in order, and a line of progress while it runs. */
export class OutputArea {
  private unsent?: StreamOutput;
  private hasOutput: boolean = false;
  private progressId?: string;
  private progressDue: number = performance.now() + FIRST_PROGRESS_MILLISECONDS;

  constructor(private readonly publish: Request["publish"]) {}

  add(output: Output): void {
    if (!this.hasOutput) this.endProgress();
    this.hasOutput = true;
    if (output.output_type === "stream" && output.name === this.unsent?.name) {
      this.unsent = { ...output, text: this.unsent.text + output.text };
      return;
    }
    this.flush();
    if (output.output_type !== "stream") return this.send(output);
    // Thousands of printed lines travel as a few messages.
    this.unsent = output;
    setTimeout(() => this.flush(), MERGE_TEXT_MILLISECONDS);
  }

  showProgress(progress: Progress): void {
    if (performance.now() < this.progressDue) return;
    this.progressDue = performance.now() + NEXT_PROGRESS_MILLISECONDS;
    this.flush();
    this.sendProgress({ "text/plain": progressText(progress) });
  }

  finish(): void {
    this.flush();
    this.endProgress();
    this.progressDue = Infinity;
  }

  private flush(): void {
    if (this.unsent) this.send(this.unsent);
    this.unsent = undefined;
  }

  private send({ output_type: type, ...content }: Output): void {
    void this.publish(type, content);
  }

  private sendProgress(data: object): void {
    const type = this.progressId ? "update_display_data" : "display_data";
    // A page that is served over plain HTTP has no `randomUUID`.
    this.progressId ??= crypto.getRandomValues(new Uint32Array(4)).join("-");
    void this.publish(type, { data, metadata: {}, transient: { display_id: this.progressId } });
  }

  /** The protocol can remove all outputs but not one, so a line that follows other output is emptied instead. */
  private endProgress(): void {
    if (!this.progressId) return;
    if (this.hasOutput) this.sendProgress({ "text/plain": "" });
    else void this.publish("clear_output", { wait: false });
    this.progressId = undefined;
  }
}
