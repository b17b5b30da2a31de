// As ycbcr.inl, for the scalar level.

inline float sample_at(sample_form form, const std::byte* row, std::size_t index) {
  switch (form) {
  case sample_form::u8: return read<std::uint8_t>(row, index);
  case sample_form::u16: return read<std::uint16_t>(row, index);
  case sample_form::i16: return static_cast<float>(read<std::int16_t>(row, index) + 32768);
  default: return read<float>(row, index);
  }
}

inline floats affine_row(const std::array<float, 4>& row, const std::array<float, 3>& in) {
  return {row[0] * in[0] + row[1] * in[1] + row[2] * in[2] + row[3]};
}

inline void to_rgb(const to_rgb_job& job) {
  for (std::size_t y = 0; y < job.rows; ++y) {
    for (std::size_t x = 0; x < job.pixels; ++x) {
      const std::array in{sample_at(job.luma_form, job.luma.row(y), x),
                          sample_at(job.chroma_form, job.chroma.row(y), 2 * x),
                          sample_at(job.chroma_form, job.chroma.row(y), 2 * x + 1)};
      for (std::size_t c = 0; c < 3 && job.channels == 0; ++c) {
        write(job.out.row(y) + to_position(c) * job.plane, x, affine_row((*job.matrix)[c], in));
      }
      for (std::size_t c = 0; c < job.channels; ++c) {
        const floats code = c < 3 ? saturate(affine_row((*job.matrix)[c], in), 0, 255) : splat(255);
        write(job.out.row(y), x * job.channels + c, static_cast<std::uint8_t>(code.v));
      }
    }
  }
}

inline void to_ycbcr(const to_ycbcr_job& job) {
  const bool is_float = job.form == sample_form::f32;
  for (std::size_t y = 0; y < job.rows; ++y) {
    for (std::size_t x = 0; x < job.pixels; ++x) {
      std::array<float, 3> rgb;
      for (std::size_t c = 0; c < 3; ++c) {
        rgb[c] =
            saturate({sample_at(job.form, job.rgb.row(y), 4 * x + c)}, 0, is_float ? 1 : 65535).v;
      }
      write(job.luma.row(y), x, affine_row((*job.matrix)[0], rgb));
      for (std::size_t c = 0; c < 2; ++c) {
        const floats chroma = affine_row((*job.matrix)[1 + c], rgb);
        if (is_float) {
          write(job.chroma.row(y), 2 * x + c, chroma);
        } else {
          write(job.chroma.row(y), 2 * x + c, static_cast<std::uint16_t>(chroma.v));
        }
      }
    }
  }
}

inline void to_codes(const to_codes_job& job) {
  for (std::size_t at = 0; at < job.samples; ++at) {
    const float noise = job.noise != nullptr ? job.noise[at % noise_period] : 0;
    const ints code = truncate(
        saturate({read<float>(job.in, at) * job.gain + job.offset + noise}, 0, job.largest));
    if (job.largest < 256) {
      write(job.out, at, static_cast<std::uint8_t>(code.v));
    } else {
      write(job.out, at, static_cast<std::uint16_t>(code.v << job.shift));
    }
  }
}

inline constexpr video_loops video_table{to_rgb, to_ycbcr, to_codes};
