export type ColorSpace = 'srgb' | 'display-p3' | 'srgb-linear' | 'display-p3-linear';

/** RGBA pixels, as ImageData has them. The data is a Uint8ClampedArray, a Uint8Array, a Float16Array or a Float32Array. */
export interface Pixels {
  readonly data: ArrayBufferView & ArrayLike<number>;
  readonly width: number;
  readonly height: number;
  readonly colorSpace?: ColorSpace;
}

/** A new image. What it does not say is as in the source. */
export interface Size {
  width: number;
  height: number;
  colorSpace?: ColorSpace;
  pixelFormat?: 'rgba-unorm8' | 'rgba-float16';
}

export type Source = Pixels | HTMLCanvasElement | OffscreenCanvas | ImageBitmap | HTMLImageElement;

/** A Blob must be decoded first, so its result is a promise. */
export type ResultFor<From, Made> = From extends Blob ? Promise<Made> : Made;

export interface Meaning {
  /** By default, the curve of the image's colorSpace. Colour is filtered in linear light. */
  transfer?: 'srgb' | 'linear';
  /** 'straight' by default, which weighs colour. */
  alpha?: 'straight' | 'premultiplied' | 'independent';
}

export type Edge = 'clamp' | 'repeat' | 'mirror' | 'mirror_once' | 'border' | 'renormalise';

export interface Filtering extends Meaning {
  /** A spec, such as 'lanczos' or 'radial(jinc_lanczos)'. The small module has nearest, box, tent, mitchell, catmull_rom and lanczos. */
  filter?: string;
  /** By default a resize clamps, and a chain mirrors. A border is transparent. */
  edge?: Edge;
  /** Leaves no halo beside an edge. */
  antiRinging?: boolean;
  dither?: 'none' | 'ordered' | 'blue_noise';
}

export interface ResizeOptions extends Filtering {
  /** The part of the source to show. Its sides may be fractions. */
  crop?: { x?: number; y?: number; width: number; height: number };
  /** Lays the centres of the corner pixels on each other, and not the outer edges. */
  alignCorners?: boolean;
}

export interface Resizer {
  /** Fills `destination`, and returns it. */
  resize<From extends Source | Blob, To extends Pixels>(source: From, destination: To, options?: ResizeOptions): ResultFor<From, To>;
  /** Makes new ImageData. In Node it is a plain object with the same fields. */
  resize<From extends Source | Blob>(source: From, size: Size, options?: ResizeOptions): ResultFor<From, ImageData>;
  /** Gives back the memory that large jobs took. */
  releaseMemory(): Promise<void>;
  memoryBytes(): number;
  readonly simd: string;
  readonly version: string;
}

/** Where the module is, if it is not beside the package's own files. */
export type Wasm = URL | string | BufferSource | WebAssembly.Module;

export function loadPhaseblit(wasm?: Wasm): Promise<Resizer>;
