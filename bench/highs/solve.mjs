// @ts-check
// Solves the benchmark's mixed-integer model with HiGHS.
//
//   node solve.mjs JOBS [SECONDS] < model.lp    prints a Reply as JSON
//   node solve.mjs --version

import { text } from "node:stream/consumers";
import loadHighs from "highs";

/**
 * @typedef {object} Reply
 * @property {boolean} optimal whether HiGHS closed the gap
 * @property {number} seconds the time of the call to HiGHS
 * @property {number[]} binaries the value of each x_j_k, job by job
 */

const highs = await loadHighs();

/**
 * @param {string} model in the CPLEX LP format
 * @param {number} jobs
 * @param {number | undefined} limit in seconds
 * @returns {Reply}
 */
function solve(model, jobs, limit) {
  const options = { output_flag: false, mip_rel_gap: 0, mip_abs_gap: 0 };
  const began = performance.now();
  const result = highs.solve(model, limit === undefined ? options : { ...options, time_limit: limit });
  const seconds = (performance.now() - began) / 1000;
  if (result.Status !== "Optimal") {
    return { optimal: false, seconds, binaries: [] };
  }
  const binaries = Array.from({ length: jobs * jobs }, (_, i) => {
    const column = result.Columns[`x_${Math.floor(i / jobs)}_${i % jobs}`];
    return "Primal" in column ? column.Primal : 0;
  });
  return { optimal: true, seconds, binaries };
}

const [first, limit] = process.argv.slice(2);
if (first === "--version") {
  console.log(`HiGHS ${highs.version.string}, WebAssembly on Node.js ${process.version}`);
} else {
  const reply = solve(await text(process.stdin), Number(first), limit === undefined ? undefined : Number(limit));
  console.log(JSON.stringify(reply));
}
