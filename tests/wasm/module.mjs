// Checks the installed package in Node, as a program for release 1.1 used it, and by each of its own features.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { loadPhaseblit } from 'phaseblit';
import { checkPackage } from './checks.mjs';

const fileOf = (name) => readFileSync(`node_modules/phaseblit/${name}`);
const { resize, simd, version } = await loadPhaseblit(fileOf('dist/phaseblit.wasm'));
assert.equal(simd, 'simd128');
assert.equal(version, JSON.parse(fileOf('package.json')).version);

// Black, white, and two colours that are hidden. Half of the light is 187.5 in sRGB.
const four = { data: Uint8Array.of(0, 0, 0, 255, 255, 255, 255, 255, 255, 0, 0, 0, 0, 255, 0, 0), width: 2, height: 2 };
const mean = (options) => [...resize(four, { width: 1, height: 1 }, { filter: 'box', ...options }).data];
const assertNear = (actual, exact) => exact.forEach((value, i) => assert.ok(Math.abs(actual[i] - value) < 0.6, `${actual} is not ${exact}`));
assertNear(mean(), [187.5, 187.5, 187.5, 127.5]);
assertNear(mean({ transfer: 'linear', alpha: 'independent' }), [127.5, 127.5, 63.75, 127.5]);

// These make the memory grow, and the filters that plan deepest must fit the module's stack.
const flat = { data: new Uint8ClampedArray(4 * 1500 * 1100).fill(90), width: 1500, height: 1100 };
for (const filter of ['lanczos', 'radial(jinc_lanczos)', 'composite(mitchell, kaiser)', 'least_squares(tent)']) {
  const into = { data: new Uint8ClampedArray(4 * 701 * 333), width: 701, height: 333 };
  assert.equal(resize(flat, into, { filter }), into);
  assert.ok(into.data.every((value) => value === 90), filter);
}

assert.throws(() => mean({ filter: 'lancsoz' }), { code: 5, message: /did you mean lanczos/ });
assert.throws(() => mean({ transfer: 'toString' }), /transfer must be one of/);
assert.throws(() => resize(four, { width: 0.5, height: 1 }), /positive integers/);
assert.throws(() => resize({ ...four, width: 3 }, { width: 1, height: 1 }), /four bytes/);

await checkPackage(await import('phaseblit'), await import('phaseblit/resize'));
await assert.rejects(resize(new Blob(['x']), { width: 1, height: 1 }), /Node cannot decode a Blob/);

const scripts = ['resize.mjs', ...['module', 'options', 'images', 'resizing'].map((name) => `source/${name}.mjs`)];
const download = ['dist/resize.wasm', ...scripts].reduce((sum, name) => sum + gzipSync(fileOf(name)).length, 0);
console.log(`Gzipped, the small module is ${download} bytes with its scripts, and the whole one ${gzipSync(fileOf('dist/phaseblit.wasm')).length}.`);
assert.ok(download < 100000);
