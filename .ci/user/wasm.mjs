// Usage: node wasm.mjs MODULE FILE...
import assert from "node:assert";
import { readFileSync } from "node:fs";

const [module, ...files] = process.argv.slice(2);
const { exports } = (await WebAssembly.instantiate(readFileSync(module))).instance;
for (const path of files) {
    const bytes = readFileSync(path);
    const start = exports.buffer(bytes.length);
    new Uint8Array(exports.memory.buffer, start, bytes.length).set(bytes);
    assert(exports.parses(start, bytes.length, path.endsWith(".lua")), path);
}
assert(exports.refuses_deep_nesting());
