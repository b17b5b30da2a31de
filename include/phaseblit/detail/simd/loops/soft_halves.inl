// Half floats, for the layers that have no instruction for them. These agree with `from_half` and
// `to_half` to the bit, and never compute with a denormal, which would be slow or flushed to zero.

/// Compares integers by the sign of their difference.
PHASEBLIT_INLINE ints where_below(ints a, std::uint32_t bound) {
  return (a - splat_bits(bound)) >> 31;
}

PHASEBLIT_INLINE ints choose(ints where, ints a, ints b) { return b ^ ((a ^ b) & where); }

PHASEBLIT_INLINE floats load_halves(const std::byte* from) {
  const ints bits = load_widened<std::uint16_t>(from);
  const ints rest = bits & splat_bits(0x7fff);
  const ints bias = splat_bits(112U << 23);
  const ints normal = (rest << 13) + bias + bias - (bias & where_below(rest, 0x7c00));
  const ints tiny = as_ints(to_floats(rest) * splat(0x1p-24F));
  return as_floats((bits ^ rest) << 16 | choose(where_below(rest, 0x400), tiny, normal));
}

PHASEBLIT_INLINE void store_halves(std::byte* to, floats a) {
  const ints rest = as_ints(a) & splat_bits(0x7fffffff);
  const ints kept = rest >> 13;
  const ints normal = (rest + splat_bits(0xfff - (112U << 23)) + (kept & splat_bits(1))) >> 13;
  // Floats near one half are 2^-24 apart, as small halves are, so the addition does the rounding.
  const ints tiny = as_ints(as_floats(rest) + splat(0.5F)) - as_ints(splat(0.5F));
  const ints finite = choose(where_below(rest, 113U << 23), tiny, normal);
  const ints beyond = choose(where_below(rest, 0x7f800001), splat_bits(0x7c00),
                             splat_bits(0x7e00) | (kept & splat_bits(0x3ff)));
  const ints magnitude = choose(where_below(rest, 143U << 23), finite, beyond);
  const ints halves = magnitude | (as_ints(a) >> 16 & splat_bits(0x8000));
  const ints packed = pack<std::uint16_t>(halves, halves);
  std::memcpy(to, &packed, 2 * lanes);
}
