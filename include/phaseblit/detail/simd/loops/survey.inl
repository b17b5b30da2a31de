// A quick look at a tile, which tells that no sample in it needs more work. It serves the scalar
// level too.

inline std::array<std::uint32_t, 4> survey_bits(const survey_job& shared_job) {
  const survey_job job = shared_job;
  const ints kept = splat_bits(job.kept);
  const ints least = splat_bits(job.least);
  registers<ints, 4> seen;
  PHASEBLIT_UNROLL
  for (ints& each : seen) {
    each = splat_bits(0);
  }
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* row = job.pixels.row(y);
    for (std::size_t at = 0; at < 4 * job.samples; at += 4 * vector_bytes) {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i) {
        seen[i] = seen[i] | ((load(row + at + i * vector_bytes) & kept) - least);
      }
    }
  }
  std::array<std::uint32_t, 4 * lanes> words;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    store(reinterpret_cast<std::byte*>(&words[i * lanes]), seen[i]);
  }
  std::array<std::uint32_t, 4> joined{};
  for (std::size_t at = 0; at < words.size(); at += 4) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      joined[i] |= words[at + i];
    }
  }
  return joined;
}
