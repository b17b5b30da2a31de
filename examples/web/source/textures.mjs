// Mip chains and compressed blocks, on the CPU.
import { ORDER_RGBA, blankImage, copyOut, formatOf, sourceView, viewOf, withPixels } from './images.mjs';
import { FILTERING, MEANING, filteringFields, numberOf, withDefaults } from './options.mjs';

// The sample and the order of each.
const BLOCKS = { bc1: [12, ORDER_RGBA], bc3: [14, ORDER_RGBA], bc4: [15, 0], bc5: [17, 1], bc6h: [19, 2], bc7: [21, ORDER_RGBA] };
const AS_DATA = { transfer: 'linear', alpha: 'independent' };

export function mipmaps(module, source, given = {}) {
  const defaults = { ...FILTERING, levels: 0, alphaCoverage: undefined, normalMap: false, ...(given?.normalMap && AS_DATA) };
  const options = withDefaults(given, defaults);
  if (!Number.isInteger(options.levels) || options.levels < 0) throw new RangeError('levels must be a positive integer, or 0 for all');
  return withPixels(source, {}, (image) =>
    module.within((frame) => {
      const [rounding, slices, fromBase, output] = [0, 0, 0, 0];
      const own = [rounding, slices, fromBase, options.normalMap ? 1 : 0, options.levels, frame.float(options.alphaCoverage), output];
      const addresses = [sourceView(frame, image, options), frame.string(options.filter), frame.options([...filteringFields(options), ...own])];
      const chain = frame.make('phaseblit_make_mipmaps', 'phaseblit_chain_free', ...addresses);
      return Array.from({ length: module.c.phaseblit_chain_size(chain) }, (_, index) => {
        const [pixels, width, height] = module.words(module.c.phaseblit_chain_level(chain, index), 3);
        return copyOut(module, pixels, blankImage({ width, height }, image), options);
      });
    }),
  );
}

export function compress(module, source, blocks, given = {}) {
  numberOf('blocks', blocks, Object.keys(BLOCKS));
  const options = withDefaults(given, { ...MEANING, effort: 'normal', alphaCoverage: undefined, ...(BLOCKS[blocks][1] < 2 && AS_DATA) });
  return withPixels(source, {}, (image) =>
    module.within((frame) => {
      const [, , transfer, alpha] = formatOf(image, options);
      const format = [...BLOCKS[blocks], blocks === 'bc6h' ? 0 : transfer, alpha, 0];
      const size = module.c.phaseblit_packed_size(viewOf(frame, 0, image, format));
      const encoded = frame.allocate(size);
      const [swizzle, threads] = [[0, 0, 0, 0], 1];
      const fields = [...swizzle, threads, numberOf('effort', options.effort), frame.float(options.alphaCoverage)];
      frame.call('phaseblit_compress', sourceView(frame, image, options), viewOf(frame, encoded, image, format), frame.options(fields));
      return module.bytes(encoded, size).slice();
    }),
  );
}
