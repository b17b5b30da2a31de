// It must compile under --strict, and each line that is marked must not.
import { loadPhaseblit } from 'phaseblit';
import { loadPhaseblit as loadSmall } from 'phaseblit/resize';

export async function use(canvas: HTMLCanvasElement, blob: Blob): Promise<Uint8Array> {
  const { resize, mipmaps, compress } = await loadPhaseblit();
  const small: ImageData = resize(canvas, { width: 8, height: 8 }, { filter: 'lanczos', edge: 'repeat' });
  const later: Promise<ImageData> = resize(blob, new ImageData(4, 4));
  // @ts-expect-error
  resize(small, await later, { fitler: 'box' });
  // @ts-expect-error
  (await loadSmall()).mipmaps(small);
  return compress(mipmaps(small)[1], 'bc7');
}
