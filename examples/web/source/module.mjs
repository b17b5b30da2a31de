// Loads a WebAssembly module, and passes arguments to its C functions.

const ERROR_BYTES = 256;

export async function bytesAt(url) {
  if (url.protocol === 'file:' && globalThis.process?.versions?.node) {
    // A bundler would try to resolve a name that it could see.
    const name = 'node:fs/promises';
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ name)).readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} could not be loaded: status ${response.status}`);
  return response.arrayBuffer();
}

export class Module {
  /** `wasm` is a URL, the module's bytes, or the compiled module. */
  static async load(wasm) {
    const made = new Module();
    const given = typeof wasm === 'string' ? new URL(wasm, globalThis.location?.href) : wasm;
    made.compiled = given instanceof WebAssembly.Module ? given : await WebAssembly.compile(given instanceof URL ? await bytesAt(given) : given);
    await made.restart();
    return made;
  }

  /** A module's memory never shrinks, so a new instance takes the place of the old. */
  async restart() {
    // The C runtime asks for a few system calls, which it makes only to abort.
    const imports = {};
    for (const { module, name } of WebAssembly.Module.imports(this.compiled)) {
      (imports[module] ??= {})[name] = module === 'Math' ? Math[name] : () => 0;
    }
    const { exports } = await WebAssembly.instantiate(this.compiled, imports);
    exports._initialize();
    this.c = exports;
  }

  // A view of the memory is void once the memory grows, so none is kept.
  bytes(address, count) {
    return new Uint8Array(this.c.memory.buffer, address >>> 0, count);
  }

  words(address, count) {
    return [...new Uint32Array(this.c.memory.buffer, address >>> 0, count)];
  }

  text(address) {
    const bytes = this.bytes(address);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  /** Gives `work` a frame, whose memory is freed when it returns. */
  within(work) {
    const frame = new Frame(this);
    try {
      return work(frame);
    } finally {
      frame.cleanups.forEach((clean) => clean());
    }
  }
}

class Frame {
  cleanups = [];

  constructor(module) {
    this.module = module;
  }

  allocate(count) {
    const address = this.module.c.malloc(count);
    if (address === 0) throw new RangeError('the WebAssembly module is out of memory');
    this.cleanups.push(() => this.module.c.free(address));
    return address;
  }

  copy(array) {
    const address = this.allocate(array.byteLength);
    this.module.bytes(address, array.byteLength).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    return address;
  }

  /** Each field of the structs in phaseblit.h is four bytes. */
  struct(fields) {
    return this.copy(Int32Array.from(fields));
  }

  /** A struct of options, which starts with its own size. */
  options(fields) {
    return this.struct([4 * (fields.length + 1), ...fields]);
  }

  string(text) {
    return text === undefined ? 0 : this.copy(new TextEncoder().encode(`${text}\0`));
  }

  float(value) {
    return value === undefined ? 0 : this.copy(Float32Array.of(value));
  }

  /** For a function whose last argument is a phaseblit_error. */
  call(name, ...addresses) {
    const error = this.allocate(ERROR_BYTES);
    const code = this.module.c[name](...addresses, error);
    if (code !== 0) throw Object.assign(new Error(this.module.text(error + 4)), { code });
  }

  /** As `call`, for a function that makes a handle, which `free` then frees with the frame. */
  make(name, free, ...addresses) {
    const place = this.struct([0]);
    this.call(name, ...addresses, place);
    const [handle] = this.module.words(place, 1);
    this.cleanups.push(() => this.module.c[free](handle));
    return handle;
  }
}
