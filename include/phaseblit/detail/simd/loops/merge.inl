// Joins the parts of a long sum.

/// Kahan's compensated sum (1965), which keeps thousands of taps within the contract.
inline void merge_floats(const std::byte* partial, std::byte* total, std::byte* carry,
                         std::size_t bytes, sum_scaling /*scaling*/) {
  for (std::size_t at = 0; at < bytes; at += vector_bytes) {
    const floats before = load_floats(total + at);
    const floats addend = opaque(load_floats(partial + at) + load_floats(carry + at));
    const floats after = opaque(before + addend);
    store_floats(total + at, after);
    store_floats(carry + at, addend - opaque(after - before));
  }
}

inline void merge_ints(const std::byte* partial, std::byte* total, std::byte* /*carry*/,
                       std::size_t bytes, sum_scaling /*scaling*/) {
  for (std::size_t at = 0; at < bytes; at += vector_bytes) {
    store(total + at, load(total + at) + load(partial + at));
  }
}

inline void merge_extremes(const std::byte* partial, std::byte* total, std::byte* /*carry*/,
                           std::size_t bytes, sum_scaling scaling) {
  const ints flip = splat_bits(static_cast<std::uint32_t>(scaling.bias));
  for (std::size_t at = 0; at < bytes; at += vector_bytes) {
    store(total + at, as_ints(smaller(as_floats(load(partial + at) ^ flip),
                                      as_floats(load(total + at) ^ flip))) ^
                          flip);
  }
}
