// A filtered list of faults has lost its result, yet a .flt file must name each fault as the .bench file of its netlist does.
import type { StuckFault } from "./fault.js";
import type { Netlist } from "./netlist.js";

/** A constructor that returns an object makes it the `this` of a subclass, which then adds its private fields to it. */
class Given {
  constructor(object: object) {
    return object;
  }
}

/** Like an entry of a WeakMap it leaves the fault a plain record, but it costs next to nothing on lists of millions. */
class Origin extends Given {
  readonly #netlist: Netlist;

  constructor(fault: StuckFault, netlist: Netlist) {
    super(fault);
    this.#netlist = netlist;
  }

  static of(fault: StuckFault): Netlist | undefined {
    return #netlist in fault ? fault.#netlist : undefined;
  }
}

/** Notes, on a fault that was just made, the netlist that it was made for. */
export function madeFor(netlist: Netlist, fault: StuckFault): StuckFault {
  new Origin(fault, netlist);
  return fault;
}

/** Nothing for a fault that was typed or loaded. */
export const netlistOf = (fault: StuckFault): Netlist | undefined => Origin.of(fault);
