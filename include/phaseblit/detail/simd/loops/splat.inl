// Adds a sample to a film. It serves the scalar level too.

template <std::size_t Parts>
void splat_sample(const splat_job& job) {
  // The size of a weight is the weight without its sign.
  static constexpr std::array<std::uint32_t, 8> kept_bits{~0U, ~0U, ~0U, ~0U, ~0U, ~0U >> 1, 0, 0};
  const std::size_t width = job.width;
  for (std::size_t j = 0; j < job.height; ++j) {
    const float* weights = job.weights + j * job.weight_pitch;
    auto* row = reinterpret_cast<std::byte*>(job.pixels + j * job.pitch);
    PHASEBLIT_UNROLL
    for (std::size_t part = 0; part < Parts; ++part) {
      const ints kept = load(reinterpret_cast<const std::byte*>(&kept_bits[part * lanes]));
      const floats sample =
          load_floats(reinterpret_cast<const std::byte*>(&job.sample) + part * vector_bytes) *
          as_floats(as_ints(splat(job.rows[j])) & kept);
      for (std::size_t i = 0; i < width; ++i) {
        std::byte* sums = row + i * sizeof(film_pixel) + part * vector_bytes;
        store_floats(sums, multiply_add(as_floats(as_ints(splat(weights[i])) & kept), sample,
                                        load_floats(sums)));
      }
    }
  }
}

template <std::size_t Parts = sizeof(film_pixel) / vector_bytes>
constexpr decltype(footprint_loops::splat) splat_loop() {
  if constexpr (Parts != 0) {
    return splat_sample<Parts>;
  } else {
    return nullptr;
  }
}
