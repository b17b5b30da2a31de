// The first levels of a box chain, a sample at a time.

template <std::unsigned_integral Sample>
void average_boxes(const box_job& job) {
  for (std::size_t y = 0; y < job.rows; ++y) {
    for (std::size_t at = 0; at < job.samples; ++at) {
      unsigned sum = 0;
      for (std::size_t i = 0; i < 4; ++i) {
        const std::size_t index = 2 * at - (at & (job.channels - 1)) + i % 2 * job.channels;
        Sample each = 0;
        std::memcpy(&each, job.in.row(2 * y + i / 2) + index * sizeof each, sizeof each);
        sum += each;
      }
      const unsigned mean = (sum << (sizeof(Sample) == 1 ? kept_fraction_bits : 0)) / 4;
      job.bytes.row(y)[at] =
          static_cast<std::byte>((mean + (1U << kept_fraction_bits) / 2) >> kept_fraction_bits);
      const auto exact =
          static_cast<std::uint16_t>(mean - (job.is_centred ? 128U << kept_fraction_bits : 0));
      std::memcpy(job.exact.row(y) + 2 * at, &exact, sizeof exact);
    }
  }
}

inline constexpr box_loops box_table{average_boxes<std::uint8_t>, average_boxes<std::uint16_t>};
