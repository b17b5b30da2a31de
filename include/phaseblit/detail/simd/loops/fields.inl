// Pixels to and from bit fields, with a vector for each channel. It serves the scalar level too.
//
// So one division serves a whole pixel, only colour goes through the curve, and a swizzle is just
// the choice of which channel a field reads.

/// A row is encoded in runs of so many pixels. Each loop over a run is short, and keeps its
/// constants in registers.
inline constexpr std::size_t run_pixels = 64;
using run_plane = registers<floats, run_pixels / lanes>;

/// What the fields of a run are made from.
struct run_planes {
  /// By `pixel_field::channel`.
  registers<run_plane, 6> channels;
  run_plane inverse_alpha;
  /// The dither pattern's ranks, centred on zero.
  run_plane ranks;
};

/// The nearest, with ties to even, for a value that the field can hold.
PHASEBLIT_INLINE ints to_small_float(floats value, int mantissa) {
  // Adding a power of two whose last bit is the field's does the rounding.
  const ints least_normal = as_ints(splat(0x1p-14F));
  const ints exponent = as_ints(larger(value, as_floats(least_normal))) & splat_bits(0x7f800000);
  const ints rounder = exponent + (splat_bits(static_cast<std::uint32_t>(23 - mantissa)) << 23);
  return as_ints(value + as_floats(rounder)) - rounder +
         ((exponent - least_normal) >> (23 - mantissa));
}

PHASEBLIT_INLINE floats from_small_float(ints code, int mantissa) {
  const ints rebias = splat_bits(112U << 23);
  const floats normal = as_floats((code << (23 - mantissa)) + rebias);
  const floats finite = select(normal < splat(0x1p-14F), normal + normal - splat(0x1p-14F), normal);
  return select(normal < splat(0x1p16F), finite, as_floats(as_ints(normal) + rebias));
}

/// A field with a shared exponent is left as a float.
template <field_code Code>
PHASEBLIT_INLINE void encode_field(const pixel_field& field, bool is_signed,
                                   const run_planes& planes, std::size_t vectors, floats* codes) {
  const floats* values = planes.channels[field.channel];
  const floats* factors = field.is_divided ? planes.inverse_alpha : planes.channels[one_channel];
  const floats low = splat(field.low);
  const floats high = splat(field.high);
  const floats noise = splat(field.noise);
  const int shift = field.shift;
  const int mantissa = field.bits - 5;
  const floats most = splat(static_cast<float>(field.most()));
  // Signed codes are counted from the lowest, so that truncating rounds them down.
  const std::uint32_t sign = is_signed ? field.most() + 1 : 0;
  const floats offset = splat(static_cast<float>(sign) + 0.5F);
  for (std::size_t i = 0; i < vectors; ++i) {
    const floats value = smaller(larger(values[i] * factors[i], low), high);
    if constexpr (Code == field_code::shared_exponent) {
      codes[i] = value;
    } else if constexpr (Code == field_code::small_float) {
      codes[i] = as_floats(to_small_float(value, mantissa) << shift);
    } else if constexpr (Code == field_code::quick_srgb) {
      codes[i] = as_floats(truncate(to_srgb8(value)) << shift);
    } else {
      const floats curved = Code == field_code::fine_srgb ? to_fine_srgb(value) : value;
      const ints code = truncate(curved * most + (planes.ranks[i] * noise + offset));
      codes[i] = as_floats((code ^ splat_bits(sign)) << shift);
    }
  }
}

/// Packs three floats under the least exponent at which the largest one's mantissa fits.
PHASEBLIT_INLINE ints share_exponent(floats red, floats green, floats blue) {
  // Half of the last bit is added first, since rounding may carry into the next exponent.
  const floats largest = larger(larger(red, green), larger(blue, splat(0x1p-16F)));
  const ints exponent = ((as_ints(largest) + splat_bits(0x4000)) >> 23) - splat_bits(111);
  const floats scale = as_floats((splat_bits(151) - exponent) << 23);
  return truncate(red * scale + splat(0.5F)) ^ (truncate(green * scale + splat(0.5F)) << 9) ^
         (truncate(blue * scale + splat(0.5F)) << 18) ^ (exponent << 27);
}

PHASEBLIT_INLINE void load_run(const field_job& job, const std::byte* in, std::size_t vectors,
                               run_planes& planes) {
  const std::size_t channels = job.channels;
  for (std::size_t i = 0; i < vectors; ++i) {
    const four_vectors loaded = load_planes(in + i * channels * vector_bytes, channels);
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < 4; ++c) {
      planes.channels[c][i] = as_floats(loaded.v[c]);
    }
    planes.inverse_alpha[i] = splat(1) / as_divisor(planes.channels[job.divisor][i]);
  }
}

PHASEBLIT_INLINE void load_ranks(const std::uint16_t* row, std::size_t x, floats* ranks) {
  std::array<std::byte, 4 * dither_side> twice;
  std::memcpy(twice.data(), row, twice.size() / 2);
  std::memcpy(twice.data() + twice.size() / 2, row, twice.size() / 2);
  for (std::size_t i = 0; i < run_pixels / lanes; ++i) {
    ranks[i] = to_floats(load_plane_of_halfwords(&twice[2 * (x % dither_side + i * lanes)])) -
               splat((dither_cells - 1) / 2.0F);
  }
}

PHASEBLIT_INLINE void encode_run(const pixel_fields& fields, const run_planes& planes,
                                 std::size_t vectors, registers<run_plane, 4>& codes) {
  for (std::size_t f = 0; f < fields.count; ++f) {
    const pixel_field& field = fields.each[f];
    if (field.code == field_code::quick_srgb) {
      encode_field<field_code::quick_srgb>(field, false, planes, vectors, codes[f]);
    } else if (field.code == field_code::linear) {
      encode_field<field_code::linear>(field, fields.is_signed, planes, vectors, codes[f]);
    } else if (field.code == field_code::fine_srgb) {
      encode_field<field_code::fine_srgb>(field, fields.is_signed, planes, vectors, codes[f]);
    } else if (field.code == field_code::small_float) {
      encode_field<field_code::small_float>(field, false, planes, vectors, codes[f]);
    } else {
      encode_field<field_code::shared_exponent>(field, false, planes, vectors, codes[f]);
    }
  }
}

inline void store_fields(const field_job& shared_job) {
  static_assert(run_pixels % dither_side == 0, "each run of a row has the same ranks");
  const field_job job = shared_job;
  const std::size_t size = job.fields->pixel_size;
  const bool shares_exponent = job.fields->each[0].code == field_code::shared_exponent;
  run_planes planes;
  registers<run_plane, 4> codes;
  for (std::size_t i = 0; i < run_pixels / lanes; ++i) {
    planes.channels[zero_channel][i] = planes.ranks[i] = splat(0);
    planes.channels[one_channel][i] = splat(1);
    codes[1][i] = codes[2][i] = codes[3][i] = splat(0);
  }
  for (std::size_t y = 0; y < job.area.height; ++y) {
    if (job.ranks != nullptr) {
      load_ranks(job.ranks + (job.area.y + y) % dither_side * dither_side, job.area.x,
                 planes.ranks);
    }
    for (std::size_t x = 0; x < job.area.width; x += run_pixels) {
      const std::size_t vectors = (std::min)(run_pixels, job.area.width - x) / lanes;
      load_run(job, job.in.row(y) + 4 * x * job.channels, vectors, planes);
      encode_run(*job.fields, planes, vectors, codes);
      std::byte* out = job.out.row(y) + x * size;
      for (std::size_t i = 0; i < vectors; ++i, out += lanes * size) {
        if (shares_exponent) {
          codes[0][i] = as_floats(share_exponent(codes[0][i], codes[1][i], codes[2][i]));
          codes[1][i] = codes[2][i] = splat(0);
        }
        store_pixel_words(out, size, as_ints(codes[0][i]) ^ as_ints(codes[1][i]),
                          as_ints(codes[2][i]) ^ as_ints(codes[3][i]));
      }
    }
  }
}

/// For the packed formats, which have three or four fields in two or four bytes.
inline void load_fields(const step_job& shared_job) {
  const step_job job = shared_job;
  const pixel_fields fields = job.context->packed;
  const field_code code = fields.each[0].code;
  registers<floats, 4> scales;
  for (std::size_t f = 0; f < 4; ++f) {
    scales[f] = splat(f < fields.count ? 1 / static_cast<float>(fields.each[f].most()) : 0);
  }
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* in = job.in.row(y);
    for (std::size_t at = 0; at < job.samples; at += fields.count * lanes) {
      const ints words = fields.pixel_size == 2 ? load_plane_of_halfwords(in) : load_plane(in);
      const floats shared_scale =
          as_floats((((words >> 27) & splat_bits(31)) + splat_bits(127 - 24)) << 23);
      four_vectors planes;
      PHASEBLIT_UNROLL
      for (std::size_t f = 0; f < 4; ++f) {
        const pixel_field& field = fields.each[f];
        const ints bits = (words >> field.shift) & splat_bits(field.most());
        planes.v[f] = as_ints(f < 3 && code == field_code::small_float
                                  ? from_small_float(bits, field.bits - 5)
                                  : to_floats(bits) *
                                        (code == field_code::linear ? scales[f] : shared_scale));
      }
      store_planes(job.out.row(y) + 4 * at, fields.count, planes);
      in += lanes * fields.pixel_size;
    }
  }
}
