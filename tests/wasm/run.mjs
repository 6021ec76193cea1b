// @ts-check
// Prints the transcript of the WebAssembly module that the first argument names.
import { readFileSync } from "node:fs";

/** @type {string[]} */
const lines = [];

/** @type {(text: number, length: number) => void} */
const print = (text, length) => {
  const memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
  lines.push(Buffer.from(memory.buffer, text >>> 0, length).toString());
};

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host: { print } });
try {
  /** @type {() => void} */ (instance.exports.transcript)();
} catch (trap) {
  // A panic prints its message last.
  throw new Error(lines.at(-1), { cause: trap });
}
console.log(lines.join("\n"));
