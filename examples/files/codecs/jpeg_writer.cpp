// Writes JPEG, through libjpeg-turbo.
#include "codecs.hpp"
#include "exif.hpp"
#include "jpeg_session.hpp"

#include <algorithm>
#include <cmath>

namespace {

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

using jpeg_segment = std::pair<int, std::string>;

std::vector<jpeg_segment> segments_for(const metadata& notes) {
  std::vector<jpeg_segment> segments;
  const auto add = [&](int marker, std::string_view label, std::string_view data) {
    constexpr std::size_t longest = 65533;
    if (!data.empty() && label.size() + data.size() <= longest) {
      segments.emplace_back(marker, std::string{label}.append(data));
    }
  };
  add(JPEG_APP0 + 1, exif_label, byte_view{exif_for(notes)}.text());
  add(JPEG_APP0 + 1, xmp_label, notes.xmp);
  for (const auto& [name, text] : notes.other_texts) {
    add(JPEG_COM, "", name == "Comment" ? text : "");
  }
  return segments;
}

void set_density(jpeg_compress_struct& state, const resolution& density) {
  const auto [across, down] = density.per_inch();
  const auto whole = [](double value) {
    return static_cast<UINT16>(std::lround(std::clamp(value, 1.0, 65535.0)));
  };
  state.density_unit = density.is_relative ? 0 : 1;
  state.X_density = whole(across);
  state.Y_density = whole(down);
}

} // namespace

void write_jpeg(std::ostream& out, const output_picture& made, const write_options& options) {
  const pb::const_image_view view = made.view();
  const int quality = options.quality.value_or(usual_quality);
  const byte_string profile = made.profile();
  const std::vector<jpeg_segment> segments = segments_for(made.notes);
  stream_destination destination{out};
  jpeg_compress_struct state{};
  jpeg_session session{state, "it cannot be written as JPEG: "};
  session.run([&] {
    jpeg_create_compress(&state);
    state.dest = &destination;
    state.image_width = static_cast<JDIMENSION>(view.width());
    state.image_height = static_cast<JDIMENSION>(view.height());
    state.input_components = static_cast<int>(view.format().channels());
    state.in_color_space = is_gray(view.format()) ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(&state);
    jpeg_set_quality(&state, quality, TRUE);
    if (quality > 90) { // Halved chroma would then be the largest error.
      state.comp_info[0].h_samp_factor = state.comp_info[0].v_samp_factor = 1;
    }
    if (made.notes.density) {
      set_density(state, *made.notes.density);
    }
    jpeg_start_compress(&state, TRUE);
    for (const jpeg_segment& each : segments) {
      jpeg_write_marker(&state, each.first, reinterpret_cast<const JOCTET*>(each.second.data()),
                        static_cast<unsigned>(each.second.size()));
    }
    if (!profile.empty()) {
      jpeg_write_icc_profile(&state, profile.data(), static_cast<unsigned>(profile.size()));
    }
    while (state.next_scanline < state.image_height) {
      auto* row = reinterpret_cast<JSAMPROW>(
          const_cast<std::byte*>(made.rows(state.next_scanline, 1).at(0)));
      jpeg_write_scanlines(&state, &row, 1);
    }
    jpeg_finish_compress(&state);
  });
}
