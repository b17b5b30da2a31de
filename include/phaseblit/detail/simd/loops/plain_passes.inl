// The passes in plain C++, one sample at a time: what the vector ones compute, bit for bit.
//
// Emulating their shuffles instead would run ten times slower than this, and be slower to compile.

// Each kind of arithmetic works on the bits of a word.

template <bool Fused>
struct float_sum {
  static std::uint32_t start(sum_scaling /*scaling*/) { return 0; }
  static std::uint32_t add(std::uint32_t sum, std::uint32_t sample, std::uint32_t weight,
                           sum_scaling /*scaling*/) {
    float product = bits_as<float>(sample) * bits_as<float>(weight);
    PHASEBLIT_OPAQUE(product);
    return bits_as<std::uint32_t>(product + bits_as<float>(sum));
  }
  static std::uint32_t finish(std::uint32_t sum, sum_scaling /*scaling*/) { return sum; }
};

struct pair_sum {
  static std::uint32_t start(sum_scaling scaling) {
    return static_cast<std::uint32_t>(scaling.bias);
  }
  static std::uint32_t add(std::uint32_t sum, std::uint32_t samples, std::uint32_t weights,
                           sum_scaling /*scaling*/) {
    return sum +
           static_cast<std::uint32_t>(static_cast<std::int16_t>(samples) *
                                      static_cast<std::int16_t>(weights)) +
           static_cast<std::uint32_t>(static_cast<std::int16_t>(samples >> 16) *
                                      static_cast<std::int16_t>(weights >> 16));
  }
  static std::uint32_t finish(std::uint32_t sum, sum_scaling scaling) {
    return static_cast<std::uint32_t>(static_cast<std::int32_t>(sum) >> scaling.shift);
  }
};

struct extreme {
  static std::uint32_t start(sum_scaling /*scaling*/) { return 0x7f800000; }
  static std::uint32_t add(std::uint32_t least, std::uint32_t sample, std::uint32_t mark,
                           sum_scaling scaling) {
    sample = finish(sample, scaling);
    return mark != 0 && bits_as<float>(sample) < bits_as<float>(least) ? sample : least;
  }
  static std::uint32_t finish(std::uint32_t least, sum_scaling scaling) {
    return least ^ static_cast<std::uint32_t>(scaling.bias);
  }
};

// Each kind of lines gives the word of one sample, and says what is left to do to a sum of them.

struct word_lines {
  static std::uint32_t load(const_tile lines, std::size_t line, std::size_t at) {
    return read<std::uint32_t>(lines.row(line), at);
  }
  static std::uint32_t normalise(std::uint32_t sum) { return sum; }
};

struct u16_lines : word_lines {
  static std::uint32_t load(const_tile lines, std::size_t line, std::size_t at) {
    return bits_as<std::uint32_t>(static_cast<float>(read<std::uint16_t>(lines.row(line), at)));
  }
  static std::uint32_t normalise(std::uint32_t sum) {
    return bits_as<std::uint32_t>(bits_as<float>(sum) * (1.0F / 65535));
  }
};

struct f16_lines : word_lines {
  static std::uint32_t load(const_tile lines, std::size_t line, std::size_t at) {
    return bits_as<std::uint32_t>(from_half(read<std::uint16_t>(lines.row(line), at)));
  }
};

struct byte_lines : word_lines {
  static std::uint32_t load(const_tile lines, std::size_t line, std::size_t at) {
    return std::to_integer<std::uint32_t>(lines.row(2 * line)[at]) |
           std::to_integer<std::uint32_t>(lines.row(2 * line + 1)[at]) << 16;
  }
};

inline void store_sum(sample_form to, std::byte* row, std::size_t at, std::uint32_t sum) {
  const auto value = static_cast<std::int32_t>(sum);
  if (to == sample_form::f32) {
    write(row, at, sum);
  } else if (to == sample_form::i16) {
    write(row, at, static_cast<std::int16_t>(std::clamp(value, -32768, 32767)));
  } else {
    write(row, at, static_cast<std::uint8_t>(std::clamp(value, -128, 127) + 128));
  }
}

template <arithmetic_kind Sum, std::derived_from<word_lines> Lines, effort = effort::full>
void filter_rows(const vertical_job& shared_job) {
  const vertical_job job = shared_job;
  std::array<std::uint32_t, block_samples> sums;
  for (std::size_t row = 0; row < job.rows; ++row) {
    const row_task task = job.tasks[row];
    for (std::size_t at = 0; at < job.samples; at += block_samples) {
      sums.fill(Sum::start(job.scaling));
      for (std::size_t tap = 0; tap < task.taps; ++tap) {
        const std::uint32_t weight = task.weights[tap];
        for (std::size_t i = 0; i < block_samples; ++i) {
          sums[i] = Sum::add(sums[i], Lines::load(job.lines, task.first_line + tap, at + i), weight,
                             job.scaling);
        }
      }
      for (std::size_t i = 0; i < block_samples; ++i) {
        store_sum(job.to, job.out.row(row), at + i,
                  Lines::normalise(Sum::finish(sums[i], job.scaling)));
      }
    }
  }
}

template <arithmetic_kind Sum, std::size_t>
void filter_columns(const horizontal_job& shared_job) {
  const horizontal_job job = shared_job;
  const std::size_t unit_bytes = job.channels * column_bytes;
  std::array<std::uint32_t, band_rows> sums;
  for (std::size_t column = 0; column < job.outputs * job.channels; ++column) {
    const table_entry entry = job.entries[column / job.channels];
    const std::byte* first =
        job.columns +
        (to_position(entry.first * unit_bytes + column % job.channels * column_bytes) + job.offset);
    sums.fill(Sum::start(job.scaling));
    for (std::size_t tap = 0; tap < job.taps; ++tap) {
      const std::uint32_t weight = job.weights[entry.words + tap];
      for (std::size_t y = 0; y < band_rows; ++y) {
        sums[y] = Sum::add(sums[y], read<std::uint32_t>(first + tap * unit_bytes, y), weight,
                           job.scaling);
      }
    }
    for (std::size_t y = 0; y < band_rows; ++y) {
      write(job.out, column * band_rows + y, Sum::finish(sums[y], job.scaling));
    }
  }
}

/// A word is 16 bits of a pixel and 16 of the next, which for one channel is the word as it lies.
template <std::size_t Paired>
void rows_to_columns(const to_columns_job& job) {
  const std::size_t channels = Paired == 1 ? 1 : job.channels;
  for (std::size_t word = 0; word < job.words; ++word) {
    const std::size_t at = 2 * word - word % channels;
    for (std::size_t y = 0; y < band_rows; ++y) {
      write(job.columns, word * band_rows + y,
            std::array{read<std::uint16_t>(job.rows.row(y), at),
                       read<std::uint16_t>(job.rows.row(y), at + channels)});
    }
  }
}

template <sample_form To>
void columns_to_rows(const to_rows_job& job) {
  for (std::size_t at = 0; at < job.words * 4 / size_of(To); ++at) {
    for (std::size_t y = 0; y < band_rows; ++y) {
      store_sum(To, job.rows.row(y), at, read<std::uint32_t>(job.columns, at * band_rows + y));
    }
  }
}

inline void pair_halfwords(const_tile rows, tile lines, std::size_t samples, std::size_t count) {
  for (std::size_t y = 0; y < 2 * count; ++y) {
    for (std::size_t at = 0; at < samples; ++at) {
      write(lines.row(y / 2), 2 * at + y % 2, read<std::uint16_t>(rows.row(y), at));
    }
  }
}

inline void narrow_row(sample_form to, const std::byte* totals, std::byte* out, std::size_t samples,
                       sum_scaling scaling) {
  for (std::size_t at = 0; at < samples; ++at) {
    store_sum(
        to, out, at,
        pair_sum::finish(read<std::uint32_t>(totals, at) + pair_sum::start(scaling), scaling));
  }
}
