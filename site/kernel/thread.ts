// A thread of the site's kernel.
import "../../src/worker.js";

// Yosys compiles from a stream, which a browser refuses where the host does not know the type of a .wasm file.
WebAssembly.compileStreaming = async (source) => WebAssembly.compile(await (await source).arrayBuffer());
