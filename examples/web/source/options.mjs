// The words that options take, in the order of the enums in phaseblit.h.

const NAMES = {
  transfer: ['linear', 'srgb'],
  alpha: ['independent', 'straight', 'premultiplied'],
  edge: [undefined, 'repeat', 'mirror', 'mirror_once', 'border', 'renormalise', 'clamp'],
  dither: ['none', 'ordered', 'blue_noise'],
  effort: ['normal', 'fast', 'best'],
};

export function numberOf(option, name, names = NAMES[option]) {
  if (!names.includes(name)) throw new RangeError(`${option} must be one of: ${names.filter(Boolean).join(', ')}`);
  return names.indexOf(name);
}

/** `given` over `defaults`, which has every option that there is. */
export function withDefaults(given, defaults) {
  if (typeof given !== 'object' || given === null) throw new TypeError("the options must be an object, such as { filter: 'lanczos' }");
  const made = { ...defaults };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(defaults, name)) throw new TypeError(`there is no option ${name}: use ${Object.keys(defaults).join(', ')}`);
    made[name] = value ?? made[name];
  }
  return made;
}

export const MEANING = { transfer: undefined, alpha: 'straight' };
export const FILTERING = { ...MEANING, filter: undefined, edge: undefined, antiRinging: false, dither: 'none' };

export function edgeFields({ edge }) {
  const transparent = [0, 0, 0, 0];
  return [numberOf('edge', edge), numberOf('edge', edge), 0, ...transparent];
}

/** What the options of blits and of chains both start with, up to `clamp`. */
export function filteringFields(options) {
  const [swizzle, threads, clamp] = [[0, 0, 0, 0], 1, 0];
  return [...edgeFields(options), options.antiRinging ? 1 : 0, ...swizzle, numberOf('dither', options.dither), threads, clamp];
}
