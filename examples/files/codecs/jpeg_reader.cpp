// Reads JPEG, through libjpeg-turbo.
#include "codecs.hpp"
#include "exif.hpp"
#include "files/colour/inks.hpp"
#include "jpeg_session.hpp"

#include <algorithm>

namespace {

struct file_source : jpeg_source_mgr {
  explicit file_source(input_file& from) : jpeg_source_mgr{}, file(&from) {
    init_source = term_source = [](j_decompress_ptr) {};
    resync_to_restart = jpeg_resync_to_restart;
    fill_input_buffer = [](j_decompress_ptr state) -> boolean {
      static_cast<file_source*>(state->src)->refill();
      return TRUE;
    };
    skip_input_data = [](j_decompress_ptr state, long count) {
      static_cast<file_source*>(state->src)->skip(static_cast<std::size_t>(std::max(count, 0L)));
    };
  }

  /// Past the end, it gives the marker that should have been there.
  void refill() {
    next_input_byte = buffer.data();
    bytes_in_buffer = file->read_some(buffer.data(), buffer.size());
    if (bytes_in_buffer == 0) {
      buffer[0] = 0xff;
      buffer[1] = JPEG_EOI;
      bytes_in_buffer = 2;
      passed_end = true;
    }
  }

  void skip(std::size_t count) {
    for (; count > bytes_in_buffer && !passed_end; refill()) {
      count -= bytes_in_buffer;
    }
    next_input_byte += passed_end ? 0 : count;
    bytes_in_buffer -= passed_end ? 0 : count;
  }

  input_file* file;
  byte_string buffer = byte_string(1 << 16);
  bool passed_end = false;
};

/// Whether a file that ends early lacks only its end marker. Arithmetic codes cannot tell.
bool has_every_coefficient(jpeg_decompress_struct& state, const jpeg_session& session) {
  if (session.ran_out_of_data || state.arith_code != 0) {
    return false;
  }
  if (state.progressive_mode == 0) {
    return jpeg_has_multiple_scans(&state) == 0 || state.input_scan_number == state.num_components;
  }
  return std::all_of(state.coef_bits, state.coef_bits + state.num_components,
                     [](const auto& lacks) {
                       return std::count(std::begin(lacks), std::end(lacks), 0) == DCTSIZE2;
                     });
}

void read_profile(jpeg_decompress_struct& state, jpeg_session& session, picture& image) {
  JOCTET* bytes = nullptr;
  unsigned size = 0;
  const jpeg_session::message earlier = std::exchange(session.damage, {});
  session.run([&] { jpeg_read_icc_profile(&state, &bytes, &size); });
  const owned_bytes owner{bytes};
  if (state.out_color_space == JCS_CMYK) {
    convert_cmyk(image, {bytes, bytes + size}, {.are_inverted = true});
  } else {
    image.take_profile({bytes, bytes + size});
  }
  if (std::exchange(session.damage, earlier)[0] != 0) {
    image.doubts.emplace_back(unusable_profile);
  }
}

void read_segments(const jpeg_decompress_struct& state, picture& image) {
  // JFIF numbers its units from 0, where TIFF starts from 1.
  image.notes.density =
      resolution::in_tiff_unit(state.X_density, state.Y_density, state.density_unit + 1U);
  for (jpeg_saved_marker_ptr each = state.marker_list; each != nullptr; each = each->next) {
    const byte_view segment{{each->data, each->data_length}};
    if (each->marker == JPEG_COM) {
      fill_in(image.notes.other_texts.emplace_back("Comment", "").second, segment.text());
    } else if (each->marker == JPEG_APP0 + 1 && segment.has(0, "Exif")) {
      read_exif(image, segment.all());
    } else if (each->marker == JPEG_APP0 + 1 && segment.has(0, xmp_label)) {
      image.notes.set_xmp(segment.text().substr(xmp_label.size()));
    } else if (each->marker == JPEG_APP0 + 2 && segment.has(0, {"MPF\0", 4})) {
      read_picture_index(image, segment.all().subspan(4));
    }
  }
}

/// Decoding at a smaller scale would be quicker, but it averages codes and not light.
class jpeg_decoder final : public sequential_decoder {
public:
  explicit jpeg_decoder(input_file& file) : source_(file) {
    session_.run([&] { jpeg_create_decompress(&state_); });
    state_.src = &source_;
    session_.hold_coefficients();
  }

  /// A progressive file's coefficients are all read now.
  pb::image_shape start(const read_options& how) {
    try {
      run([&] {
        jpeg_save_markers(&state_, JPEG_COM, 0xffff);
        jpeg_save_markers(&state_, JPEG_APP0 + 1, 0xffff);
        jpeg_save_markers(&state_, JPEG_APP0 + 2, 0xffff);
        jpeg_read_header(&state_, TRUE);
      });
    } catch (const std::runtime_error&) {
      // libjpeg itself refuses a side above 65,500. A header that is cut short has a made-up size.
      if (!source_.passed_end) {
        check_pixel_limit({state_.image_width, state_.image_height}, how.max_pixels, "it");
      }
      throw;
    }
    const pb::extent size{state_.image_width, state_.image_height};
    how.check(size);
    const auto channels = static_cast<std::uint16_t>(state_.num_components);
    if (channels > 4) {
      throw std::runtime_error{"the JPEG file has more than four channels, which is unsupported"};
    }
    const pb::image_shape shape{
        size, channels % 2 != 0 ? colour_format(pb::sample_type::u8, channels)
                                : pb::formats::independent(pb::sample_type::u8, channels)};
    set_shape(shape);
    run([&] { jpeg_start_decompress(&state_); });
    return shape;
  }

  /// From the segments that have been read so far.
  void describe(picture& image) {
    read_profile(state_, session_, image);
    read_segments(state_, image);
    segments_described_ = count_segments();
  }

  warnings finish() override {
    skip_to(state_.output_height);
    // Segments may follow the pixels.
    run([&] {
      while (jpeg_input_complete(&state_) == 0) {
        jpeg_consume_input(&state_);
      }
    });
    if (source_.passed_end && !has_every_coefficient(state_, session_)) {
      throw std::runtime_error{truncated};
    }
    if (segments_described_.value_or(count_segments()) != count_segments()) {
      throw needs_whole_picture{};
    }
    return session_.damage[0] != 0
               ? warnings{std::string{"it is damaged, so some pixels may be wrong: "} +
                          session_.damage.data()}
               : warnings{};
  }

private:
  static constexpr const char* truncated = "the file is truncated";

  void decode_row(unsigned char* row) override {
    run([&] { jpeg_read_scanlines(&state_, &row, 1); });
    // libjpeg would go on to make up all the rows that are left.
    if (source_.passed_end && session_.ran_out_of_data) {
      throw std::runtime_error{truncated};
    }
  }

  template <std::invocable Calls>
  void run(const Calls& calls) {
    try {
      session_.run(calls);
    } catch (const std::runtime_error& error) {
      throw source_.passed_end ? std::runtime_error{truncated} : error;
    }
  }

  [[nodiscard]] std::size_t count_segments() const {
    std::size_t count = 0;
    for (jpeg_saved_marker_ptr each = state_.marker_list; each != nullptr; each = each->next) {
      ++count;
    }
    return count;
  }

  file_source source_;
  jpeg_decompress_struct state_{};
  jpeg_session session_{state_, "the JPEG file is damaged or unsupported: "};
  std::optional<std::size_t> segments_described_;
};

} // namespace

picture read_jpeg(input_file& file, const read_options& how) {
  const auto decoder = std::make_shared<jpeg_decoder>(file);
  picture image = decoded(decoder, decoder->start(how), how);
  decoder->describe(image);
  return image;
}
