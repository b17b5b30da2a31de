// Resizes RGBA8 pixels, such as those of a canvas, through the C API built as WebAssembly.
// It uses nothing of Node's, so a page or a worker can import it too.

// The numbers and the layouts of phaseblit.h, where every field is 4 bytes.
const ORDER_RGBA = 3;
const TRANSFERS = { linear: 0, srgb: 1 };
const ALPHAS = { independent: 0, straight: 1, premultiplied: 2 };
const VIEW_BYTES = 48;
const ERROR_BYTES = 256;

function numberOf(names, name, option) {
  if (!Object.hasOwn(names, name)) throw new RangeError(`${option} must be one of: ${Object.keys(names).join(', ')}`);
  return names[name];
}

function bytesOf({ width, height }) {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0) || 4 * width * height >= 2 ** 31) {
    throw new RangeError('width and height must be positive integers, of an image under 2 GB');
  }
  return 4 * width * height;
}

/** `wasm` is the contents of phaseblit.wasm. */
export async function loadPhaseblit(wasm) {
  // The C runtime asks for a few system calls. It makes them only to abort, or to say that memory grew.
  const module = await WebAssembly.compile(wasm);
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) (imports[from] ??= {})[name] = () => 0;
  const c = (await WebAssembly.instantiate(module, imports)).exports;
  c._initialize();

  // A view of the memory is void once the memory grows, so none is kept.
  const bytesAt = (address, count) => new Uint8Array(c.memory.buffer, address >>> 0, count);
  const textAt = (address) => {
    const bytes = bytesAt(address);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  };

  /**
   * `source` and `destination` are like ImageData: { data, width, height }. A destination without data gets new data.
   * Returns the destination, or throws an Error whose `code` is a phaseblit_code.
   */
  function resize(source, destination, { filter, transfer = 'srgb', alpha = 'straight' } = {}) {
    const format = [0, ORDER_RGBA, numberOf(TRANSFERS, transfer, 'transfer'), numberOf(ALPHAS, alpha, 'alpha'), 0];
    const [sourceBytes, destinationBytes] = [bytesOf(source), bytesOf(destination)];
    const result = destination.data ?? new Uint8ClampedArray(destinationBytes);
    if (source.data?.length !== sourceBytes || result.length !== destinationBytes) {
      throw new RangeError('data must have four bytes for each pixel');
    }
    const blocks = [];
    const allocate = (count) => {
      blocks.push(c.malloc(count));
      if (blocks.at(-1) === 0) throw new RangeError('the WebAssembly module is out of memory');
      return blocks.at(-1);
    };
    const copyIn = (bytes) => {
      const address = allocate(bytes.length);
      bytesAt(address, bytes.length).set(bytes);
      return address;
    };
    const viewOf = (pixels, { width, height }) => {
      const fields = new Int32Array(VIEW_BYTES / 4);
      fields.set([pixels, width, height, 1, ...format]);
      return copyIn(new Uint8Array(fields.buffer));
    };
    try {
      const [from, to, error] = [copyIn(source.data), allocate(destinationBytes), allocate(ERROR_BYTES)];
      const spec = filter === undefined ? 0 : copyIn(new TextEncoder().encode(`${filter}\0`));
      const code = c.phaseblit_blit(viewOf(from, source), viewOf(to, destination), spec, 0, error);
      if (code !== 0) throw Object.assign(new Error(textAt(error + 4)), { code });
      result.set(bytesAt(to, destinationBytes));
    } finally {
      blocks.forEach((block) => c.free(block));
    }
    return destination.data ? destination : { ...destination, data: result };
  }

  return { resize, simd: textAt(c.phaseblit_simd()), version: textAt(c.phaseblit_version()) };
}
