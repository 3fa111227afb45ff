/** Nodes that no pattern has told apart so far, up to complement. Node 0 leads the class of constants. */
export class Classes {
  /** By node: the lowest node of its class, which is itself if it is alone. */
  private readonly leaders: Int32Array;
  /** By node: its value, 0 or -1, in the first pattern. Members are compared after an XOR with it. */
  private readonly phases: Int8Array;
  /** The nodes that are not their own leader, ascending. */
  private readonly followers: Int32Array;
  private followerCount: number = 0;
  /** How often a node has left a class. */
  changes: number = 0;
  /** The lanes that told the highest node of the last split from its leader. */
  splittingLanes: number = 0;

  /** Starts with every node that `members` marks in one class, and splits that by `values`. */
  constructor(members: Uint8Array, values: Int32Array) {
    this.leaders = new Int32Array(members.length);
    this.phases = new Int8Array(members.length);
    this.followers = new Int32Array(members.length);
    for (let node = 1; node < members.length; node++) {
      this.phases[node] = -(values[node] & 1);
      if (members[node]) this.followers[this.followerCount++] = node;
      else this.leaders[node] = node;
    }
    this.refine(values);
  }

  /** The literal of an earlier node that this one seems to equal, else its own. */
  candidate(node: number): number {
    const leader = this.leaders[node];
    return 2 * leader + ((this.phases[node] ^ this.phases[leader]) & 1);
  }

  /** Splits the classes by one word of simulated values, by node. */
  refine(values: Int32Array): void {
    const { leaders, phases, followers } = this;
    const successors = new Map<number, Map<number, number>>();
    let kept = 0;
    for (let at = 0; at < this.followerCount; at++) {
      const node = followers[at];
      const leader = leaders[node];
      const value = values[node] ^ phases[node];
      if (value !== (values[leader] ^ phases[leader])) {
        const byValue = successors.get(leader) ?? new Map<number, number>();
        successors.set(leader, byValue);
        leaders[node] = byValue.get(value) ?? node;
        byValue.set(value, leaders[node]);
        this.splittingLanes = value ^ values[leader] ^ phases[leader];
        this.changes++;
      }
      if (leaders[node] !== node) followers[kept++] = node;
    }
    this.followerCount = kept;
  }

  /** Takes a follower out of its class. */
  isolate(node: number): void {
    this.leaders[node] = node;
    this.changes++;
  }
}
