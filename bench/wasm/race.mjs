// Times the WebAssembly module beside its own scalar build, the small module and pica, in turn in one process.
// Usage: node race.mjs FOLDER_WITH_NODE_MODULES SCALAR.wasm
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { loadPhaseblit } from '../../examples/web/phaseblit.mjs';
import { loadPhaseblit as loadSmall } from '../../examples/web/resize.mjs';

const [packages, scalarPath] = process.argv.slice(2);
const pica = createRequire(resolve(packages, 'race.mjs'))('pica')({ features: ['js', 'wasm'] });
const [simd, scalar, small] = await Promise.all([loadPhaseblit(), loadPhaseblit(readFileSync(scalarPath)), loadSmall()]);
if (simd.simd !== 'simd128' || scalar.simd !== 'scalar') throw new Error('the package must have SIMD128, and the scalar module not');
await pica.init();
if (!pica.resize_features.wasm) throw new Error('pica has fallen back to JavaScript');

const ROUNDS = 9;
// Its lanczos2 has as many taps as a cubic.
const PICA_FILTERS = { lanczos: 'lanczos3', catmull_rom: 'lanczos2', box: 'box' };
// Pica filters the stored values, and weighs by alpha only if the image has some. It has no linear light.
const PIXELS = {
  opaque: { transfer: 'linear', alpha: 'independent' },
  'with alpha': { transfer: 'linear', alpha: 'straight' },
  'sRGB with alpha': { transfer: 'srgb', alpha: 'straight' },
};
const JOBS = [
  [[4000, 3000], [800, 600], 'lanczos', 'opaque'],
  [[1920, 1080], [960, 540], 'lanczos', 'opaque'],
  [[1920, 1080], [1333, 751], 'catmull_rom', 'opaque'],
  [[1280, 720], [1920, 1080], 'lanczos', 'opaque'],
  [[2048, 2048], [1024, 1024], 'box', 'opaque'],
  [[256, 256], [48, 48], 'lanczos', 'opaque'],
  [[4000, 3000], [800, 600], 'lanczos', 'with alpha'],
  [[1920, 1080], [960, 540], 'lanczos', 'with alpha'],
  [[1280, 720], [1920, 1080], 'lanczos', 'with alpha'],
  [[1920, 1080], [1333, 751], 'lanczos', 'sRGB with alpha'],
];

function noise([width, height], isOpaque) {
  const words = new Uint32Array(width * height);
  for (let i = 0, state = 1; i < words.length; ++i) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    words[i] = isOpaque ? state | 0xff000000 : state;
  }
  return { data: new Uint8Array(words.buffer), width, height };
}

/** The median time of each, in milliseconds. The first rounds let the engine optimise. */
async function race(rivals) {
  const times = rivals.map(() => []);
  for (let round = -2; round < ROUNDS; ++round) {
    for (const [i, run] of rivals.entries()) {
      const start = performance.now();
      let runs = 0;
      for (; performance.now() - start < 30; ++runs) await run();
      if (round >= 0) times[i].push((performance.now() - start) / runs);
    }
  }
  return times.map((each) => each.sort((a, b) => a - b)[ROUNDS >> 1]);
}

console.log('| from | to | filter | pixels | ms | scalar, ms | gain | pica, ms | lead | small, ms |\n' + '| --- '.repeat(10) + '|');
const [gains, leads] = [[], []];
for (const [from, [width, height], filter, pixels] of JOBS) {
  const source = noise(from, pixels === 'opaque');
  const destination = { data: new Uint8Array(4 * width * height), width, height };
  const options = { filter, ...PIXELS[pixels] };
  const forPica = { src: source.data, width: source.width, height: source.height, toWidth: width, toHeight: height };
  const [ours, plain, theirs, compact] = await race([
    () => simd.resize(source, destination, options),
    () => scalar.resize(source, destination, options),
    () => pica.resizeBuffer({ ...forPica, dest: destination.data, filter: PICA_FILTERS[filter] }),
    () => small.resize(source, destination, options),
  ]);
  gains.push(plain / ours);
  leads.push(theirs / ours);
  const figures = [ours, plain, plain / ours, theirs, theirs / ours, compact].map((figure) => figure.toFixed(figure < 1 ? 2 : 1));
  console.log(`| ${[from.join('×'), `${width}×${height}`, filter, pixels, ...figures].join(' | ')} |`);
}
const summary = (ratios) =>
  `mean ${Math.exp(ratios.reduce((sum, x) => sum + Math.log(x), 0) / ratios.length).toFixed(2)}, least ${Math.min(...ratios).toFixed(2)}`;
console.log(`\nGain over scalar: ${summary(gains)}. Lead over pica: ${summary(leads)}.`);
