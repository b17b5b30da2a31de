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
  session.damage = {};
  session.run([&] { jpeg_read_icc_profile(&state, &bytes, &size); });
  const owned_bytes owner{bytes};
  if (state.out_color_space == JCS_CMYK) {
    image = from_cmyk(image.pixels(), {bytes, bytes + size}, {.are_inverted = true});
  } else {
    image.take_profile({bytes, bytes + size});
  }
  if (session.damage[0] != 0) {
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

picture read_pixels(jpeg_decompress_struct& state, jpeg_session& session,
                    const read_limits& limits) {
  session.run([&] {
    jpeg_save_markers(&state, JPEG_COM, 0xffff);
    jpeg_save_markers(&state, JPEG_APP0 + 1, 0xffff);
    jpeg_save_markers(&state, JPEG_APP0 + 2, 0xffff);
    jpeg_read_header(&state, TRUE);
  });
  const pb::extent size{state.image_width, state.image_height};
  limits.check(size);
  const auto channels = static_cast<std::uint16_t>(state.num_components);
  if (channels > 4) {
    throw std::runtime_error{"the JPEG file has more than four channels, which is unsupported"};
  }
  picture image{size, channels % 2 != 0 ? colour_format(pb::sample_type::u8, channels)
                                        : pb::formats::independent(pb::sample_type::u8, channels)};
  // Decoding at a smaller scale would be quicker, but it averages codes and not light.
  session.run([&] {
    jpeg_start_decompress(&state);
    while (state.output_scanline < state.output_height) {
      JSAMPROW row = image.row(state.output_scanline);
      jpeg_read_scanlines(&state, &row, 1);
    }
    // Segments may follow the pixels.
    while (jpeg_input_complete(&state) == 0) {
      jpeg_consume_input(&state);
    }
  });
  return image;
}

} // namespace

picture read_jpeg(input_file& file, const read_limits& limits) {
  file_source source{file};
  jpeg_decompress_struct state{};
  jpeg_session session{state, "the JPEG file is damaged or unsupported: "};
  session.run([&] { jpeg_create_decompress(&state); });
  state.src = &source;
  session.hold_coefficients();
  picture image;
  try {
    image = read_pixels(state, session, limits);
  } catch (const std::runtime_error&) {
    if (!source.passed_end) {
      // libjpeg itself refuses a side above 65,500.
      check_pixel_limit({state.image_width, state.image_height}, limits.max_pixels, "it");
      throw;
    }
  }
  if (source.passed_end && (image.levels.empty() || !has_every_coefficient(state, session))) {
    throw std::runtime_error{"the file is truncated"};
  }
  const jpeg_session::message damage = session.damage;
  read_profile(state, session, image);
  read_segments(state, image);
  if (damage[0] != 0) {
    image.doubts.push_back(std::string{"it is damaged, so some pixels may be wrong: "} +
                           damage.data());
  }
  return image;
}
