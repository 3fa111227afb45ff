import { test, expect } from "vitest";
import { sharedPath } from "./support/outside.js";
import { faultlab } from "./support/script.js";

test.for(["first-run", "locate-paper", "locate-exact", "classify-paper", "classify-benchmarks", "harden"])(
  "%s.flab prints ok",
  (name, context) => {
    const { status, stdout, stderr } = faultlab(["run", sharedPath(context, `acceptance/${name}.flab`)]);
    expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: "ok\n" });
  },
);
