// Footprints of a quad, for the scalar level.

inline void place_taps(const tap_ramp& u, const tap_ramp& v, footprint_size size, float* first,
                       float* second) {
  for (std::size_t row = 0, at = 0; row < size.rows; ++row) {
    for (std::size_t column = 0; column < size.columns; ++column) {
      const auto i = static_cast<float>(column);
      const auto j = static_cast<float>(row);
      for (std::size_t o = 0; o < quad_outputs; ++o, ++at) {
        const float u_tap = u.start[o] + j * u.down[o] + i * u.across[o];
        const float v_tap = v.start[o] + j * v.down[o] + i * v.across[o];
        first[at] = second == nullptr ? u_tap * u_tap + v_tap * v_tap : u_tap;
        if (second != nullptr) {
          second[at] = v_tap;
        }
      }
    }
  }
}

inline void cross_weights(const float* columns, const float* rows, footprint_size size,
                          float* weights) {
  for (std::size_t row = 0; row < size.rows; ++row) {
    for (std::size_t at = 0; at < size.columns * quad_outputs; ++at) {
      *weights++ = columns[at] * rows[row * quad_outputs + at % quad_outputs];
    }
  }
}

inline void sum_quad(const quad_job& job) {
  for (std::size_t o = 0; o < quad_outputs; ++o) {
    const float* weight = job.weights + o;
    std::array<double, 4> sums{};
    double total = 0;
    for (std::size_t row = 0; row < job.size.rows; ++row) {
      const std::byte* pixels = job.corners[o] + to_position(row) * job.pitch;
      for (std::size_t column = 0; column < job.size.columns; ++column, weight += quad_outputs) {
        total += static_cast<double>(*weight);
        for (std::size_t c = 0; c < 4; ++c) {
          sums[c] += static_cast<double>(*weight * read<float>(pixels, 4 * column + c));
        }
      }
    }
    const floats divisor{static_cast<float>(total)};
    for (std::size_t c = 0; c < 4; ++c) {
      const floats sum{static_cast<float>(sums[c])};
      write(job.out, 4 * o + c, job.totals == nullptr ? sum / as_divisor(divisor) : sum);
      if (job.totals != nullptr) {
        job.totals[4 * o + c] = divisor.v;
      }
    }
  }
}

inline void range_of_quad(const quad_range_job& job) {
  for (std::size_t sample = 0; sample < 4 * quad_outputs; ++sample) {
    floats low = endless_float();
    floats high = negated(low);
    for (std::size_t tap = 0; tap < job.size.rows * job.size.columns; ++tap) {
      const range_tiles keys =
          job.in.from(to_size(job.corners[sample / 4]) + tap % job.size.columns * quad_pixel_size +
                          sample % 4 * sizeof(float),
                      tap / job.size.columns);
      low = smaller(low, load_floats(keys.low.data));
      high = larger(high, load_floats(keys.high.data));
    }
    write(job.out.low.data, sample, low);
    write(job.out.high.data, sample, high);
  }
}

inline constexpr footprint_loops footprint_table{
    1,        place_taps, evaluate_curve, multiply_floats, cross_weights,
    sum_quad, nullptr,    splat_loop<>(), range_of_quad};

inline void sum_patches(const phase_polynomials& weights, const patch_sample* samples,
                        std::size_t count, position pitch) {
  const auto weight = [&](float phase, std::size_t tap) {
    float sum = 0;
    for (std::size_t term = 0; term < weights.count; ++term) {
      sum = sum * phase + weights.terms[term][tap];
    }
    return sum;
  };
  for (const patch_sample* sample = samples; sample != samples + count; ++sample) {
    std::array<float, 4> sums{};
    for (std::size_t tap = 0; tap < 16; ++tap) {
      const float share = weight(sample->phase_x, tap % 4) * weight(sample->phase_y, tap / 4);
      for (std::size_t c = 0; c < 4; ++c) {
        sums[c] +=
            share * read<float>(sample->corner + to_position(tap / 4) * pitch, tap % 4 * 4 + c);
      }
    }
    write(sample->out, 0, sums);
  }
}

inline constexpr sample_loops sample_table{{}, sum_patches};

inline constexpr term_loops term_table;
