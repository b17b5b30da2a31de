// Doubling in byte arithmetic, for two small whole weights along each axis.

inline void double_bytes(const doubling_job& job) {
  const ints pattern = load(reinterpret_cast<const std::byte*>(job.pattern));
  const ints upper = load(reinterpret_cast<const std::byte*>(job.weights[0]));
  const ints lower = load(reinterpret_cast<const std::byte*>(job.weights[1]));
  const int shift = job.shift;
  const position pitch = job.in.pitch;
  const position distance = job.distance;
  const std::byte* in = job.in.data;
  for (std::byte *out = job.out, *end = out + job.samples; out != end; out += vector_bytes) {
    registers<ints, 2> codes;
    PHASEBLIT_UNROLL
    for (ints& code : codes) {
      code = shift_rounding(dot_bytes(window<1>::at(in).pick(pattern), upper) +
                                dot_bytes(window<1>::at(in + pitch).pick(pattern), lower),
                            shift);
      in += lanes;
    }
    prefetch(in, 2 * pitch);
    prefetch(out, distance);
    store(out, join<std::uint8_t>(codes[0], codes[1]));
  }
}
