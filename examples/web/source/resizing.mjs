// What both modules can do.
import { blankImage, colourMapBetween, copyOut, formatOf, sourceView, viewOf, withPixels } from './images.mjs';
import { FILTERING, filteringFields, withDefaults } from './options.mjs';

function resizePixels(module, source, wanted, options) {
  formatOf(source, options);
  const destination = wanted.data === undefined ? blankImage(wanted, source) : wanted;
  const { width, height, data, colorSpace = source.colorSpace } = destination;
  const target = { width, height, data, colorSpace };
  const format = formatOf(target, options);
  module.within((frame) => {
    const { crop } = options;
    const window = crop === undefined ? 0 : frame.copy(Float64Array.of(crop.x ?? 0, crop.y ?? 0, crop.width, crop.height));
    const workersAndPlanes = [0, 0, 0, 0];
    const fields = [...filteringFields(options), window, ...workersAndPlanes, colourMapBetween(frame, source, target), options.alignCorners ? 1 : 0];
    const pixels = frame.allocate(data.byteLength);
    const views = [sourceView(frame, source, options), viewOf(frame, pixels, target, format)];
    frame.call('phaseblit_blit', ...views, frame.string(options.filter), frame.options(fields));
    copyOut(module, pixels, target, options);
  });
  return destination;
}

export function resizingOf(module) {
  return {
    resize(source, destination, given = {}) {
      const options = withDefaults(given, { ...FILTERING, crop: undefined, alignCorners: false });
      if (typeof destination !== 'object' || destination === null || destination.getContext) {
        throw new TypeError('the destination must be ImageData, or a size such as { width: 800, height: 600 }');
      }
      return withPixels(source, destination, (pixels) => resizePixels(module, pixels, destination, options));
    },
    releaseMemory: () => module.restart(),
    memoryBytes: () => module.c.memory.buffer.byteLength,
    simd: module.text(module.c.phaseblit_simd()),
    version: module.text(module.c.phaseblit_version()),
  };
}
