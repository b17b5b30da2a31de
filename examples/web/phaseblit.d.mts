import type { Edge, Filtering, Meaning, Resizer, ResultFor, Source, Wasm } from './resize.mjs';

export type { ColorSpace, Edge, Filtering, Meaning, Pixels, ResizeOptions, Resizer, Size, Source, Wasm } from './resize.mjs';

export interface MipOptions extends Filtering {
  /** The most levels, the first included. By default, all. */
  levels?: number;
  /** The alpha test's reference. The same share of each level passes the test. */
  alphaCoverage?: number;
  /** Filters unit vectors, with no curve. */
  normalMap?: boolean;
}

export type Blocks = 'bc1' | 'bc3' | 'bc4' | 'bc5' | 'bc6h' | 'bc7';

export interface CompressOptions extends Meaning {
  effort?: 'fast' | 'normal' | 'best';
  /** The alpha test's reference. Each texel stays on its side of the test. */
  alphaCoverage?: number;
}

export interface GpuMipOptions extends Meaning {
  filter?: string;
  edge?: Edge;
}

export interface Phaseblit extends Resizer {
  /** Every level, from a copy of the source down to one pixel. */
  mipmaps<From extends Source | Blob>(source: From, options?: MipOptions): ResultFor<From, ImageData[]>;
  /** Rows of blocks of 4 by 4 pixels. BC4 and BC5 take the codes of the first one or two channels. */
  compress<From extends Source | Blob>(source: From, blocks: Blocks, options?: CompressOptions): ResultFor<From, Uint8Array>;
  /**
   * Fills every level of a 2D GPUTexture from its first. It resolves once the work is on the device's queue.
   * The texture is RGBA or BGRA bytes, rgba16float or rgba32float, with the usages TEXTURE_BINDING and COPY_DST.
   * It is linear, unless its format or `transfer` says sRGB.
   */
  gpuMipmaps(device: { queue: unknown }, texture: { mipLevelCount: number }, options?: GpuMipOptions): Promise<void>;
}

export function loadPhaseblit(wasm?: Wasm): Promise<Phaseblit>;
