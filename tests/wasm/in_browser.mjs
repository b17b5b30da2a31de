// The checks that need a browser. A page runs them, and then runs this same file as a worker.
import { checkPackage, expect, expectNear, noise } from './checks.mjs';
import * as wholeEntry from './node_modules/phaseblit/phaseblit.mjs';
import * as smallEntry from './node_modules/phaseblit/resize.mjs';

const one = { width: 1, height: 1 };

function stripes(settings, colours) {
  const canvas = globalThis.document?.createElement('canvas') ?? new OffscreenCanvas(2, 1);
  const context = Object.assign(canvas, { width: 2, height: 1 }).getContext('2d', settings);
  colours.forEach((fillStyle, x) => Object.assign(context, { fillStyle }).fillRect(x, 0, 1, 1));
  return canvas;
}

async function checkSources({ resize, mipmaps }) {
  const canvas = stripes({}, ['black', 'white']);
  const blob = await (canvas.convertToBlob?.() ?? new Promise((done) => canvas.toBlob(done)));
  for (const source of [canvas.getContext('2d').getImageData(0, 0, 2, 1), canvas, await createImageBitmap(canvas), blob]) {
    const made = await resize(source, one, { filter: 'box' });
    expect(made instanceof ImageData, 'the result is ImageData');
    expectNear(made.data, [187.5, 187.5, 187.5, 255], 0.6, `${source} is filtered in light`);
    expect((await mipmaps(source)).length === 2, `${source} has a chain`);
  }
  const wide = resize(stripes({ colorSpace: 'display-p3' }, ['color(display-p3 1 0 0)', 'color(display-p3 1 0 0)']), one);
  expect(wide.colorSpace === 'display-p3', 'a canvas keeps its colour space');
  expectNear(wide.data, [255, 0, 0, 255], 0, 'wide colour is not clipped');

  // The code 2 is a light of 4.954, and half of that is the code 1.4845.
  const halves = resize(new ImageData(Float16Array.of(2, 0, 1, 1, 0, 0, 1, 1), 2, 1, { pixelFormat: 'rgba-float16' }), one);
  expect(halves.pixelFormat === 'rgba-float16', 'half floats stay so');
  expectNear(halves.data, [1.4845, 0, 1, 1], 2e-3, 'half floats are filtered in light');
}

async function download(device, texture, mipLevel, Type) {
  const [width, height, layers] = [texture.width >> mipLevel || 1, texture.height >> mipLevel || 1, texture.depthOrArrayLayers];
  const buffer = device.createBuffer({ size: 1024 * height * layers, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  const commands = device.createCommandEncoder();
  commands.copyTextureToBuffer({ texture, mipLevel }, { buffer, bytesPerRow: 1024, rowsPerImage: height }, [width, height, layers]);
  device.queue.submit([commands.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const bytes = buffer.getMappedRange();
  const lastLayer = Array.from({ length: height }, (_, y) => [...new Type(bytes, 1024 * ((layers - 1) * height + y), 4 * width)]);
  return { width, height, data: Type.from(lastLayer.flat()) };
}

async function checkWebGpu({ gpuMipmaps, resize }) {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST | GPUTextureUsage.COPY_SRC;
  for (const [format, Type, transfer, filter, tolerance] of [
    ['rgba8unorm-srgb', Uint8Array, 'srgb', 'defringed(kaiser)', 1],
    ['bgra8unorm', Uint8Array, 'linear', 'defringed(kaiser)', 1],
    ['rgba16float', Float16Array, 'linear', 'smooth_area', 0.3],
  ]) {
    const texture = device.createTexture({ size: [40, 21, 2], format, usage, mipLevelCount: 3 });
    const data = Type.from(noise(40, 21).data, (value, i) => (i % 4 !== 3 ? value : (value | 128) / (Type === Uint8Array ? 1 : 255)));
    device.queue.writeTexture({ texture, origin: [0, 0, 1] }, data, { bytesPerRow: 160 * Type.BYTES_PER_ELEMENT }, [40, 21]);
    await gpuMipmaps(device, texture);
    for (const level of [1, 2]) {
      const [above, made] = [await download(device, texture, level - 1, Type), await download(device, texture, level, Type)];
      const expected = resize(above, { width: made.width, height: made.height }, { filter, transfer, edge: 'mirror' });
      expectNear(made.data, expected.data, tolerance, `level ${level} of ${format} is the CPU's`);
    }
  }
}

async function checkDemo() {
  const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { src: 'node_modules/phaseblit/demo.html' }));
  await new Promise((done) => (frame.onload = done));
  const page = frame.contentDocument;
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([await new Promise((done) => stripes({}, ['red', 'red']).toBlob(done))], '<b>red.png'));
  page.dispatchEvent(new DragEvent('drop', { dataTransfer }));
  while (!page.querySelector('[role=status]').textContent.includes('<b>red.png')) await new Promise((done) => setTimeout(done, 20));
  const canvases = [...page.querySelectorAll('figure canvas')];
  expect(canvases.length === 8, 'the demo shows each filter');
  canvases.forEach((each) => expectNear(each.getContext('2d').getImageData(0, 0, 1, 1).data, [255, 0, 0, 255], 0, 'the demo shows the picture'));
}

async function checkAll() {
  await checkPackage(wholeEntry, smallEntry);
  const whole = await wholeEntry.loadPhaseblit();
  await checkSources(whole);
  if (!globalThis.document) return 'passed';
  await checkWebGpu(whole);
  await checkDemo();
  const worker = new Worker(import.meta.url, { type: 'module' });
  return new Promise((done) => Object.assign(worker, { onmessage: ({ data }) => done(data), onerror: ({ message }) => done(message) }));
}

const outcome = await checkAll().catch((error) => String(error.stack ?? error));
if (globalThis.document) fetch('/result', { method: 'POST', body: JSON.stringify(outcome) });
else postMessage(outcome);
