// What must hold in Node, in a page and in a worker alike.

export function expect(holds, what) {
  if (!holds) throw new Error(`It is not so that ${what}`);
}

export function expectNear(actual, exact, tolerance, what) {
  const worst = [...exact].reduce((most, value, i) => Math.max(most, Math.abs(actual[i] - value)), 0);
  expect(actual.length === exact.length && worst <= tolerance, `${what}: ${[...actual].slice(0, 8)} is ${worst} from ${[...exact].slice(0, 8)}`);
}

export function noise(width, height) {
  let state = 1;
  return { width, height, data: Uint8ClampedArray.from({ length: 4 * width * height }, () => (state = (state * 48271) % 2147483647) & 255) };
}

function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error.message;
  }
  return '';
}

const one = { width: 1, height: 1 };

function checkResizing({ resize }) {
  const row = { width: 3, height: 1, data: Uint8Array.of(0, 0, 0, 255, 100, 100, 100, 255, 200, 200, 200, 255) };
  const reds = (width, options) => resize(row, { width, height: 1 }, { transfer: 'linear', filter: 'tent', ...options }).data.filter((_, i) => i % 4 === 0);
  expectNear(reds(5, { alignCorners: true }), [0, 50, 100, 150, 200], 0, 'corners are aligned');
  expectNear(reds(2, { crop: { x: -1, width: 2, height: 1 }, edge: 'repeat' }), [200, 0], 0, 'a crop repeats');

  // The red of sRGB is (0.9175, 0.2003, 0.1386) in Display P3, whose own red is (1.0931, -0.2267, -0.1501) in sRGB.
  const red = { ...one, data: Uint8Array.of(255, 0, 0, 255) };
  expectNear(resize(red, { ...one, colorSpace: 'display-p3' }).data, [234, 51, 35, 255], 0.6, 'sRGB goes to P3');
  const wide = resize({ ...red, colorSpace: 'display-p3' }, { ...one, colorSpace: 'srgb', data: new Float32Array(4) });
  expectNear(wide.data, [1.0931, -0.2267, -0.1501, 1], 2e-4, 'P3 goes to floats');
  expectNear(resize(wide, { ...one, colorSpace: 'display-p3', pixelFormat: 'rgba-unorm8' }).data, red.data, 0, 'it comes back');
  expect(resize({ ...red, colorSpace: 'display-p3' }, one).colorSpace === 'display-p3', 'a colour space is kept');

  expect(/no option fitler/.test(errorOf(() => resize(red, one, { fitler: 'box' }))), 'an unknown option throws');
  expect(/must be an object/.test(errorOf(() => resize(red, one, 'box'))), 'a string is no options');
  expect(/data must be one of/.test(errorOf(() => resize({ ...one, data: new Uint16Array(4) }, one))), 'unknown data throws');
}

function checkTextures({ mipmaps, compress }) {
  const leaf = noise(64, 32);
  const levels = mipmaps(leaf, { alphaCoverage: 0.75 });
  const coverage = ({ data }) => (4 * data.filter((value, i) => i % 4 === 3 && value > 191).length) / data.length;
  expectNear(levels.map(({ width }) => width), [64, 32, 16, 8, 4, 2, 1], 0, 'a chain halves');
  expectNear([coverage(levels[2])], [coverage(leaf)], 0.02, 'coverage is kept');
  const [x, y, z] = mipmaps(leaf, { normalMap: true, levels: 3 }).at(-1).data;
  expectNear([Math.hypot(x - 127.5, y - 127.5, z - 127.5)], [127.5], 1, 'normals are units');

  // In BC1, pure red is 0xf800. Both its endpoints and each of its indices must give that.
  const red = { width: 4, height: 4, data: Uint8Array.from({ length: 64 }, (_, i) => (i % 4 === 0 || i % 4 === 3 ? 255 : 0)) };
  const block = new Uint16Array(compress(red, 'bc1').buffer);
  expect(block.length === 4 && block[0] === 0xf800 && (block[1] === 0xf800 || block[2] + block[3] === 0), 'red is encoded');
  for (const [blocks, bytes] of Object.entries({ bc3: 16, bc4: 8, bc5: 16, bc6h: 16, bc7: 16 })) {
    expect(compress(leaf, blocks, { effort: 'fast' }).length === 16 * 8 * bytes, `${blocks} has its size`);
  }
}

export async function checkPackage(wholeEntry, smallEntry) {
  const [whole, small] = [await wholeEntry.loadPhaseblit(), await smallEntry.loadPhaseblit()];
  [whole, small].forEach(checkResizing);
  checkTextures(whole);

  // The small module has other engines, and both keep to one step.
  const picture = noise(300, 260);
  picture.data.forEach((value, i) => (picture.data[i] = i % 4 === 3 ? value | 192 : value));
  for (const filter of [undefined, 'nearest', 'box', 'bilinear', 'mitchell', 'catmull_rom', 'lanczos']) {
    for (const size of [{ width: 150, height: 130 }, { width: 37, height: 400 }]) {
      for (const meaning of [{}, { transfer: 'linear', alpha: 'independent' }]) {
        const [ours, theirs] = [small, whole].map(({ resize }) => resize(picture, size, { filter, ...meaning }).data);
        expectNear(ours, theirs, 1, `the modules agree on ${filter}`);
      }
    }
  }
  expect(/import 'phaseblit'/.test(errorOf(() => small.resize(picture, one, { filter: 'kaiser' }))), 'the small module says what it lacks');

  const before = whole.memoryBytes();
  whole.resize(picture, { width: 3000, height: 3000 });
  expect(whole.memoryBytes() > 36e6, 'a large job takes memory');
  await whole.releaseMemory();
  expect(whole.memoryBytes() <= before, 'the memory is given back');
  checkResizing(whole);
}
