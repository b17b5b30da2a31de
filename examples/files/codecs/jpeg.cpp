// JPEG, through libjpeg-turbo.
#include "codecs.hpp"
#include "files/colour/profile.hpp"
#include "jpeg_coefficients.hpp"

#include <algorithm>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <deque>

#include <jpeglib.h>

#include <jerror.h>

namespace {

template <class State>
concept jpeg_state =
    std::same_as<State, jpeg_decompress_struct> || std::same_as<State, jpeg_compress_struct>;

/// Owns libjpeg's state, and turns its errors into exceptions.
class jpeg_session {
public:
  template <jpeg_state State>
  jpeg_session(State& state, std::string on_failure)
      : common_(reinterpret_cast<j_common_ptr>(&state)), on_failure_(std::move(on_failure)) {
    state.err = jpeg_std_error(&errors_);
    state.client_data = this;
    errors_.error_exit = [](j_common_ptr failed) {
      std::longjmp(static_cast<jpeg_session*>(failed->client_data)->jump_, 1);
    };
    errors_.emit_message = on_message;
  }
  jpeg_session(const jpeg_session&) = delete;
  jpeg_session& operator=(const jpeg_session&) = delete;
  ~jpeg_session() { jpeg_destroy(common_); }

  /// libjpeg fails by longjmp, so `calls` may hold nothing that needs destroying.
  template <std::invocable Calls>
  void run(const Calls& calls) {
    if (setjmp(jump_) != 0) {
      if (errors_.msg_code == JERR_OUT_OF_MEMORY) {
        throw std::bad_alloc{};
      }
      message text{};
      errors_.format_message(common_, text.data());
      throw std::runtime_error{on_failure_ + text.data()};
    }
    calls();
  }

  /// Has libjpeg keep whole planes of coefficients in our memory, and not in its own.
  void hold_coefficients() {
    common_->mem->request_virt_barray = add_plane;
    common_->mem->access_virt_barray = [](j_common_ptr, jvirt_barray_ptr plane, JDIMENSION first,
                                          JDIMENSION, boolean is_writing) {
      return reinterpret_cast<coefficient_plane*>(plane)->rows_from(first, is_writing != 0);
    };
  }

  using message = std::array<char, JMSG_LENGTH_MAX>;
  /// The first warning that means that pixels may be wrong.
  message damage{};
  bool ran_out_of_data = false;

private:
  static void on_message(j_common_ptr common, int level) {
    auto& self = *static_cast<jpeg_session*>(common->client_data);
    const int code = common->err->msg_code;
    const bool is_harmless = code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL ||
                             code == JWRN_ADOBE_XFORM ||
                             (code == JWRN_EXTRANEOUS_DATA &&
                              reinterpret_cast<j_decompress_ptr>(common)->input_scan_number == 0);
    if (level < 0 && !is_harmless && self.damage[0] == 0) {
      common->err->format_message(common, self.damage.data());
    }
    self.ran_out_of_data = self.ran_out_of_data || code == JWRN_HIT_MARKER;
  }

  static jvirt_barray_ptr add_plane(j_common_ptr common, int /*pool*/, boolean /*zeroed*/,
                                    JDIMENSION across, JDIMENSION rows,
                                    JDIMENSION /*rows_at_once*/) {
    auto& self = *static_cast<jpeg_session*>(common->client_data);
    try {
      return reinterpret_cast<jvirt_barray_ptr>(&self.planes_.emplace_back(across, rows));
    } catch (const std::bad_alloc&) {
      self.errors_.msg_code = JERR_OUT_OF_MEMORY;
    }
    std::longjmp(self.jump_, 1);
  }

  j_common_ptr common_;
  std::deque<coefficient_plane> planes_;
  std::string on_failure_;
  jpeg_error_mgr errors_{};
  std::jmp_buf jump_{};
};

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

struct stream_destination : jpeg_destination_mgr {
  explicit stream_destination(std::ostream& to) : jpeg_destination_mgr{}, out(&to) {
    flush(0);
    init_destination = [](j_compress_ptr) {};
    empty_output_buffer = [](j_compress_ptr state) -> boolean {
      auto& self = *static_cast<stream_destination*>(state->dest);
      self.flush(self.buffer.size());
      return TRUE;
    };
    term_destination = [](j_compress_ptr state) {
      auto& self = *static_cast<stream_destination*>(state->dest);
      self.flush(self.buffer.size() - self.free_in_buffer);
    };
  }

  void flush(std::size_t count) {
    write_bytes(*out, buffer.data(), count);
    next_output_byte = buffer.data();
    free_in_buffer = buffer.size();
  }

  std::ostream* out;
  byte_string buffer = byte_string(1 << 16);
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

void read_segments(jpeg_decompress_struct& state, jpeg_session& session, picture& image) {
  for (jpeg_saved_marker_ptr each = state.marker_list; each != nullptr; each = each->next) {
    const byte_view segment{{each->data, each->data_length}};
    if (each->marker == JPEG_APP0 + 1 && segment.has(0, "Exif")) {
      read_exif(image, segment.all());
    } else if (each->marker == JPEG_APP0 + 2 && segment.has(0, {"MPF\0", 4})) {
      read_picture_index(image, segment.all().subspan(4));
    }
  }
  JOCTET* profile = nullptr;
  unsigned size = 0;
  session.damage = {};
  session.run([&] { jpeg_read_icc_profile(&state, &profile, &size); });
  const std::unique_ptr<JOCTET, void (*)(void*)> owner{profile, std::free};
  image.tags.profile.assign(profile, profile + size);
  if (session.damage[0] != 0) {
    image.doubts.emplace_back("its colour profile is damaged, and was not carried over");
  }
}

picture read_pixels(jpeg_decompress_struct& state, jpeg_session& session, std::size_t max_pixels) {
  session.run([&] {
    jpeg_save_markers(&state, JPEG_APP0 + 1, 0xffff);
    jpeg_save_markers(&state, JPEG_APP0 + 2, 0xffff);
    jpeg_read_header(&state, TRUE);
  });
  const pb::extent size{state.image_width, state.image_height};
  check_pixel_limit(size, max_pixels, "it");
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

picture read_jpeg(input_file& file, std::size_t max_pixels) {
  file_source source{file};
  jpeg_decompress_struct state{};
  jpeg_session session{state, "the JPEG file is damaged or unsupported: "};
  session.run([&] { jpeg_create_decompress(&state); });
  state.src = &source;
  session.hold_coefficients();
  picture image;
  try {
    image = read_pixels(state, session, max_pixels);
  } catch (const std::runtime_error&) {
    check_pixel_limit({state.image_width, state.image_height}, max_pixels, "it");
    if (!source.passed_end) {
      throw;
    }
  }
  if (source.passed_end &&
      (image.pixels.data() == nullptr || !has_every_coefficient(state, session))) {
    throw std::runtime_error{"the file is truncated"};
  }
  if (session.damage[0] != 0) {
    image.doubts.push_back(std::string{"it is damaged, so some pixels may be wrong: "} +
                           session.damage.data());
  }
  read_segments(state, session, image);
  if (state.out_color_space == JCS_CMYK) {
    convert_cmyk(image, ink_codes::inverted);
  }
  return image;
}

void write_jpeg(std::ostream& out, const pb::const_image_view& view, const write_options& options) {
  check_longest_side(view, file_type::jpeg, JPEG_MAX_DIMENSION);
  stream_destination destination{out};
  jpeg_compress_struct state{};
  jpeg_session session{state, "it cannot be written as JPEG: "};
  const byte_string& profile = options.tags.profile;
  session.run([&] {
    jpeg_create_compress(&state);
    state.dest = &destination;
    state.image_width = static_cast<JDIMENSION>(view.width());
    state.image_height = static_cast<JDIMENSION>(view.height());
    state.input_components = static_cast<int>(view.format().channels());
    state.in_color_space = is_gray(view.format()) ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(&state);
    jpeg_set_quality(&state, options.quality, TRUE);
    if (options.quality > 90) { // Halved chroma would then be the largest error.
      state.comp_info[0].h_samp_factor = state.comp_info[0].v_samp_factor = 1;
    }
    jpeg_start_compress(&state, TRUE);
    if (!profile.empty()) {
      jpeg_write_icc_profile(&state, profile.data(), static_cast<unsigned>(profile.size()));
    }
    while (state.next_scanline < state.image_height) {
      auto* row =
          reinterpret_cast<JSAMPROW>(const_cast<std::byte*>(view.at(0, state.next_scanline)));
      jpeg_write_scanlines(&state, &row, 1);
    }
    jpeg_finish_compress(&state);
  });
}
