// How the kernel describes itself to Jupyter, in its messages and in a notebook's metadata.
import { VERSION } from "../support/version.js";

export const KERNEL_SPEC = { display_name: "faultlab", language: "faultlab", name: "faultlab" } as const;

export const KERNEL_INFO = {
  protocol_version: "5.3",
  implementation: "faultlab",
  implementation_version: VERSION,
  banner: `faultlab ${VERSION}. Type help for the verbs.`,
  help_links: [],
  language_info: {
    // Both Jupyters find the mode that we install by its name. Where that is missing they fall back on the MIME type:
    // Python has our comments, literals and most keywords.
    codemirror_mode: { mime: "text/x-python", name: "faultlab" },
    file_extension: ".flab",
    mimetype: "text/x-faultlab",
    name: "faultlab",
    pygments_lexer: "python",
    version: VERSION,
  },
} as const;
