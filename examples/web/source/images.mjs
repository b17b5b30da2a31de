// From what a page has to pixels in the module's memory, and back.
import { numberOf } from './options.mjs';

const SAMPLES = { Uint8ClampedArray: 0, Uint8Array: 0, Float16Array: 2, Float32Array: 3 };
const COLOUR_SPACES = ['srgb', 'display-p3', 'srgb-linear', 'display-p3-linear'];
export const ORDER_RGBA = 3;

// Between linear sRGB and linear Display P3, which share their white.
const TO_P3 = [0.822462, 0.177538, 0, 0.033194, 0.966806, 0, 0.017083, 0.072397, 0.91052];
const FROM_P3 = [1.22494, -0.22494, 0, -0.042057, 1.042057, 0, -0.019638, -0.078636, 1.098274];

const kindOf = (data) => data?.[Symbol.toStringTag];
const spaceOf = ({ colorSpace = 'srgb' }) => COLOUR_SPACES[numberOf('colorSpace', colorSpace, COLOUR_SPACES)];

export function samplesIn({ width, height }) {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0) || 4 * width * height >= 2 ** 31) {
    throw new RangeError('width and height must be positive integers, of an image under 2 GB');
  }
  return 4 * width * height;
}

/** Calls `work` with an image that is like ImageData. For a Blob, it returns a promise. */
export function withPixels(source, wanted, work) {
  if (source?.data !== undefined) return work(source);
  if (globalThis.Blob && source instanceof Blob) return withBlob(source, wanted, work);
  const settings = { colorSpace: wanted.colorSpace, ...(wanted.pixelFormat === 'rgba-float16' && { colorType: 'float16' }) };
  let context = source?.getContext?.('2d');
  if (!context) {
    if (!globalThis.OffscreenCanvas || !source?.width) throw new TypeError('the source must be ImageData, a canvas, an ImageBitmap or a Blob');
    context = new OffscreenCanvas(source.naturalWidth ?? source.width, source.naturalHeight ?? source.height).getContext('2d', settings);
    context.drawImage(source, 0, 0);
  }
  const isDeep = context.getContextAttributes?.().colorType === 'float16';
  return work(context.getImageData(0, 0, context.canvas.width, context.canvas.height, isDeep ? { pixelFormat: 'rgba-float16' } : {}));
}

async function withBlob(blob, wanted, work) {
  if (!globalThis.createImageBitmap) throw new TypeError('Node cannot decode a Blob: decode it first, and pass { data, width, height }');
  const bitmap = await createImageBitmap(blob);
  try {
    return withPixels(bitmap, wanted, work);
  } finally {
    bitmap.close();
  }
}

/** An image of that size. What `wanted` does not say is as in `like`. */
export function blankImage(wanted, like) {
  const { width, height, colorSpace = like.colorSpace, pixelFormat } = wanted;
  const formats = { 'rgba-unorm8': 'Uint8ClampedArray', 'rgba-float16': 'Float16Array' };
  if (pixelFormat !== undefined) numberOf('pixelFormat', pixelFormat, Object.keys(formats));
  const kind = formats[pixelFormat] ?? kindOf(like.data).replace('Uint8Array', 'Uint8ClampedArray');
  if (!globalThis[kind]) throw new RangeError(`this runtime has no ${kind}: give the destination a Float32Array as its data`);
  const data = new globalThis[kind](samplesIn(wanted));
  if (!globalThis.ImageData || kind === 'Float32Array') return { ...wanted, ...(colorSpace && { colorSpace }), data };
  return new ImageData(data, width, height, { colorSpace, ...(kind === 'Float16Array' && { pixelFormat: 'rgba-float16' }) });
}

/** The fields of a phaseblit_format. */
export function formatOf(image, options) {
  if (!Object.hasOwn(SAMPLES, kindOf(image.data))) throw new TypeError(`data must be one of: ${Object.keys(SAMPLES).join(', ')}`);
  if (image.data.length !== samplesIn(image) || image.data.byteLength >= 2 ** 31) {
    throw new RangeError('data must have four bytes or four floats for each pixel, and be under 2 GB');
  }
  const transfer = options.transfer ?? (spaceOf(image).endsWith('-linear') ? 'linear' : 'srgb');
  return [SAMPLES[kindOf(image.data)], ORDER_RGBA, numberOf('transfer', transfer), numberOf('alpha', options.alpha), 0];
}

export function viewOf(frame, pixels, { width, height, depth = 1 }, format) {
  return frame.struct([pixels, width, height, depth, ...format, 0, 0, 0]);
}

/** The web mirrors the sRGB curve below zero, where the library's goes straight on. This changes the codes that differ. */
function recodeNegatives(data, format, recode) {
  const [sample, , transfer] = format;
  for (let i = 0; sample !== 0 && transfer !== 0 && i < data.length; ++i) {
    if (data[i] < -0.04045 && i % 4 !== 3) data[i] = -recode(-data[i]);
  }
}

/** Copies it into the module, and returns its phaseblit_view. */
export function sourceView(frame, image, options) {
  const format = formatOf(image, options);
  const pixels = frame.copy(image.data);
  const copy = new globalThis[kindOf(image.data)](frame.module.c.memory.buffer, pixels >>> 0, image.data.length);
  recodeNegatives(copy, format, (code) => 12.92 * ((code + 0.055) / 1.055) ** 2.4);
  return viewOf(frame, pixels, { width: image.width, height: image.height }, format);
}

export function copyOut(module, pixels, image, options) {
  const { buffer, byteOffset, byteLength } = image.data;
  new Uint8Array(buffer, byteOffset, byteLength).set(module.bytes(pixels, byteLength));
  recodeNegatives(image.data, formatOf(image, options), (code) => 1.055 * (code / 12.92) ** (1 / 2.4) - 0.055);
  return image;
}

/** A phaseblit_colour_map between their colour spaces, or null. */
export function colourMapBetween(frame, source, destination) {
  const [isFromP3, isToP3] = [source, destination].map((image) => spaceOf(image).startsWith('display-p3'));
  return isFromP3 === isToP3 ? 0 : frame.copy(Float32Array.of(...(isToP3 ? TO_P3 : FROM_P3), 0, 0, 0));
}
