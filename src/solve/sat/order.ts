import { withRoom } from "../arrays.js";

const DECAY = 0.93;
const RESCALE_ABOVE = 1e100;

/** The variables to decide on, in a heap: those that took part in recent conflicts come first. */
export class VariableOrder {
  size: number = 0;
  private activities: Float64Array = new Float64Array(0);
  private heap: Int32Array = new Int32Array(0);
  /** By variable: its place in the heap, which counts from 1, or 0. */
  private places: Int32Array = new Int32Array(0);
  private increment: number = 1.5;

  reserve(variables: number): void {
    this.activities = withRoom(this.activities, variables);
    this.heap = withRoom(this.heap, variables + 1);
    this.places = withRoom(this.places, variables);
  }

  insert(variable: number): void {
    if (this.places[variable] === 0) this.raise(variable, ++this.size);
  }

  clear(): void {
    for (; this.size > 0; this.size--) this.places[this.heap[this.size]] = 0;
  }

  bump(variable: number): void {
    this.activities[variable] += this.increment;
    if (this.places[variable] !== 0) this.raise(variable, this.places[variable]);
  }

  /** Makes all later bumps count for more. */
  decay(): void {
    this.increment /= DECAY;
    if (this.increment < RESCALE_ABOVE) return;
    for (let variable = 0; variable < this.activities.length; variable++) this.activities[variable] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  pop(): number {
    const { heap, places, activities } = this;
    const top = heap[1];
    const sinking = heap[this.size--];
    const { size } = this;
    const activity = activities[sinking];
    let place = 1;
    for (let child = 2; child <= size; child = 2 * place) {
      if (child < size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      if (activities[heap[child]] <= activity) break;
      heap[place] = heap[child];
      places[heap[place]] = place;
      place = child;
    }
    heap[place] = sinking;
    places[sinking] = place;
    places[top] = 0;
    return top;
  }

  private raise(variable: number, place: number): void {
    const { heap, places, activities } = this;
    const activity = activities[variable];
    for (; place > 1 && activities[heap[place >> 1]] < activity; place >>= 1) {
      heap[place] = heap[place >> 1];
      places[heap[place]] = place;
    }
    heap[place] = variable;
    places[variable] = place;
  }
}
