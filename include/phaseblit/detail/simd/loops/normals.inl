// Normals, with a vector for each component. It serves the scalar level too, and nothing is fused,
// so every level gives the same bits.

PHASEBLIT_INLINE floats length_of(floats x, floats y, floats z) {
  return square_root(x * x + y * y + z * z);
}

/// (x, y, z) / length, times `scale`, plus `bias`. A vector with no length points straight up.
PHASEBLIT_INLINE four_vectors as_unit_vector(floats x, floats y, floats z, floats length,
                                             floats alpha, float bias) {
  const mask has_length = splat(1e-18F) < length;
  const floats divisor = select(has_length, length, splat(1)) * splat(1 / (1 - bias));
  return {as_ints(select(has_length, x / divisor + splat(bias), splat(bias))),
          as_ints(select(has_length, y / divisor + splat(bias), splat(bias))),
          as_ints(select(has_length, z / divisor + splat(bias), splat(1))), as_ints(alpha)};
}

inline void to_unit_vectors(const unit_vector_job& shared_job) {
  const unit_vector_job job = shared_job;
  const floats scale = splat(job.is_biased ? 2 : 1);
  const floats bias = splat(job.is_biased ? 1 : 0);
  registers<floats, 6> channels;
  channels[zero_channel] = splat(0);
  channels[one_channel] = splat(1);
  for (std::size_t row = 0; row < job.rows; ++row) {
    for (std::size_t at = 0; at < job.pixels; at += lanes) {
      const four_vectors planes =
          load_planes(job.in.row(row) + 4 * at * job.channels, job.channels);
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < 4; ++c) {
        channels[c] = as_floats(planes.v[c]);
      }
      const floats x = channels[job.places[0]] * scale - bias;
      const floats y = channels[job.places[1]] * scale - bias;
      const floats z = job.channels > 2 ? channels[job.places[2]] * scale - bias
                                        : square_root(larger(splat(1) - x * x - y * y, splat(0)));
      store_planes(job.out.row(row) + 16 * at, 4,
                   as_unit_vector(x, y, z, length_of(x, y, z), channels[job.places[3]], 0));
    }
  }
}

/// The mean's length gives the sharpness k of a von Mises-Fisher lobe, and convolving with that
/// adds 2 / k to the square of GGX's alpha, which is the fourth power of roughness. See
/// Toksvig, "Mipmapping Normal Maps" (2005), and Han and others (2007).
PHASEBLIT_INLINE floats widened(floats roughness, floats mean_length) {
  // A fourth root would turn the rounding of a flat map's length into visible roughness.
  const floats length = smaller(mean_length + splat(2e-6F), splat(1));
  const floats spread = splat(2) * (splat(1) - length) * (splat(1) + length) /
                        (length * (splat(3) - length * length));
  const floats square = saturate(roughness, 0, 1) * saturate(roughness, 0, 1);
  return square_root(square_root(smaller(square * square + spread, splat(1))));
}

inline void renormalise_vectors(const renormalise_job& shared_job) {
  const renormalise_job job = shared_job;
  for (std::size_t row = 0; row < job.rows; ++row) {
    for (std::size_t at = 0; at < job.pixels; at += lanes) {
      std::byte* pixels = job.vectors.row(row) + 16 * at;
      const auto [x, y, z, alpha] = load_planes(pixels, 4).v;
      const floats length = length_of(as_floats(x), as_floats(y), as_floats(z));
      store_planes(pixels, 4,
                   as_unit_vector(as_floats(x), as_floats(y), as_floats(z), length,
                                  job.widens ? widened(as_floats(alpha), length) : as_floats(alpha),
                                  job.is_biased ? 0.5F : 0));
    }
  }
}

inline constexpr normal_loops normal_table{to_unit_vectors, renormalise_vectors};
