// A conversion by zimg, between planes of YCbCr or of red, green and blue.
#pragma once

#include "support/expect.hpp"

#include <phaseblit/video.hpp>

#include <zimg.h>

#include <functional>
#include <memory>

/// Three planes, one after another. Their rows are whole cache lines.
struct zimg_planes {
  void* data;
  pb::extent size;
  pb::sample_type sample;
  /// It has a planar layout. With none, they are red, green and blue.
  std::optional<pb::frame_format> frame = std::nullopt;

  [[nodiscard]] zimg_image_format format() const {
    constexpr std::array types{ZIMG_PIXEL_BYTE, ZIMG_PIXEL_WORD, ZIMG_PIXEL_HALF, ZIMG_PIXEL_FLOAT};
    constexpr std::array matrices{ZIMG_MATRIX_ST170_M, ZIMG_MATRIX_BT709, ZIMG_MATRIX_BT2020_NCL};
    constexpr std::array sitings{ZIMG_CHROMA_LEFT, ZIMG_CHROMA_CENTER, ZIMG_CHROMA_TOP_LEFT};
    zimg_image_format made;
    zimg_image_format_default(&made, ZIMG_API_VERSION);
    made.width = static_cast<unsigned>(size.width);
    made.height = static_cast<unsigned>(size.height);
    made.pixel_type = types.at(static_cast<std::size_t>(sample));
    made.color_family = frame ? ZIMG_COLOR_YUV : ZIMG_COLOR_RGB;
    made.matrix_coefficients =
        frame ? matrices.at(static_cast<std::size_t>(frame->matrix)) : ZIMG_MATRIX_RGB;
    made.pixel_range =
        frame && frame->range == pb::ycbcr_range::limited ? ZIMG_RANGE_LIMITED : ZIMG_RANGE_FULL;
    if (frame) {
      made.depth = static_cast<unsigned>(frame->bits);
      made.subsample_w = frame->layout != pb::frame_layout::planar444 ? 1 : 0;
      made.subsample_h = frame->layout == pb::frame_layout::planar420 ? 1 : 0;
      made.chroma_location = sitings.at(static_cast<std::size_t>(frame->siting));
    }
    return made;
  }

  template <class Buffer>
  requires requires(Buffer buffer) { buffer.plane; }
  [[nodiscard]] Buffer buffer() const {
    Buffer made{};
    made.version = ZIMG_API_VERSION;
    auto* start = static_cast<std::byte*>(data);
    for (std::size_t c = 0; c < 3; ++c) {
      const pb::image_view plane{
          start, c != 0 && frame ? pb::frame_shape{size, *frame}.chroma_size() : size,
          pb::formats::r8.with(sample)};
      made.plane[c] = {start, plane.row_stride(), ZIMG_BUFFER_MAX};
      start += plane.slice_stride();
    }
    return made;
  }
};

/// With Catmull-Rom for luma and for chroma.
inline std::function<void()> zimg_conversion(const zimg_planes& from, const zimg_planes& to) {
  const auto check = [](bool is_done) {
    expect(is_done ? pb::status{} : pb::status{pb::status_code::invalid_option, "zimg failed"});
  };
  zimg_graph_builder_params params;
  zimg_graph_builder_params_default(&params, ZIMG_API_VERSION);
  params.resample_filter = params.resample_filter_uv = ZIMG_RESIZE_BICUBIC;
  params.filter_param_a = params.filter_param_a_uv = 0;
  params.filter_param_b = params.filter_param_b_uv = 0.5;
  params.cpu_type = ZIMG_CPU_AUTO_64B;
  const std::array sides{from.format(), to.format()};
  const std::shared_ptr<zimg_filter_graph> graph{
      zimg_filter_graph_build(&sides.front(), &sides.back(), &params), zimg_filter_graph_free};
  std::size_t bytes = 0;
  check(graph && zimg_filter_graph_get_tmp_size(graph.get(), &bytes) == ZIMG_ERROR_SUCCESS);
  const auto scratch =
      std::make_shared<pb::image>(expect(pb::make_image({64, bytes / 64 + 1}, pb::formats::r8)));
  return [=, in = from.buffer<zimg_image_buffer_const>(), out = to.buffer<zimg_image_buffer>()] {
    check(zimg_filter_graph_process(graph.get(), &in, &out, scratch->view().data(), nullptr,
                                    nullptr, nullptr, nullptr) == ZIMG_ERROR_SUCCESS);
  };
}
