#include "../conversion.hpp"
#include "planes.hpp"

extern "C" {
#include <libavutil/imgutils.h>
#include <libavutil/opt.h>
#include <libswscale/swscale.h>
}

namespace {

AVPixelFormat format_of(const conversion_side& side) {
  if (side.frame) {
    return side.frame->bits > 8
               ? AV_PIX_FMT_P010
               : (side.frame->layout == pb::frame_layout::nv12 ? AV_PIX_FMT_NV12
                                                               : AV_PIX_FMT_YUV420P);
  }
  return side.is_in_planes ? AV_PIX_FMT_GBRPF32
                           : (side.format.has_alpha() ? AV_PIX_FMT_RGBA : AV_PIX_FMT_RGB24);
}

struct sws_planes {
  explicit sws_planes(const conversion_side& side) {
    av_image_fill_arrays(starts.data(), strides.data(), static_cast<std::uint8_t*>(side.data),
                         format_of(side), static_cast<int>(side.size.width),
                         static_cast<int>(side.size.height), 1);
    if (side.is_in_planes) {
      starts = {starts[1], starts[2], starts[0]};
    }
  }

  std::array<std::uint8_t*, 4> starts{};
  std::array<int, 4> strides{};
};

void describe(SwsContext* context, const std::string& role, const conversion_side& side) {
  const auto set = [&](const char* name, auto value) {
    av_opt_set_int(context, (role + name).c_str(), static_cast<std::int64_t>(value), 0);
  };
  set("w", side.size.width);
  set("h", side.size.height);
  set("_format", format_of(side));
  if (side.frame) {
    set("_h_chr_pos", 0);
    set("_v_chr_pos", 128);
  }
}

std::optional<entrant> convert_with_flags(const conversion_side& from, const conversion_side& to,
                                          int flags) {
  // It cannot write halves.
  if (to.format.sample == pb::sample_type::f16) {
    return std::nullopt;
  }
  av_log_set_level(AV_LOG_ERROR);
  const std::shared_ptr<SwsContext> context{sws_alloc_context(), sws_freeContext};
  describe(context.get(), "src", from);
  describe(context.get(), "dst", to);
  av_opt_set_int(context.get(), "sws_flags", flags | SWS_BICUBIC, 0);
  av_opt_set_double(context.get(), "param0", 0, 0);
  av_opt_set_double(context.get(), "param1", 0.5, 0);
  if (sws_init_context(context.get(), nullptr, nullptr) < 0) {
    return std::nullopt;
  }
  const pb::frame_format frame = from.frame.value_or(to.frame.value_or(pb::frame_format{}));
  const int* matrix =
      sws_getCoefficients(frame.matrix == pb::ycbcr_matrix::bt601 ? SWS_CS_ITU601 : SWS_CS_ITU709);
  sws_setColorspaceDetails(context.get(), matrix, from.frame ? 0 : 1, matrix, to.frame ? 0 : 1, 0,
                           1 << 16, 1 << 16);
  return entrant{"swscale", [context, height = static_cast<int>(from.size.height),
                             in = sws_planes{from}, out = sws_planes{to}] {
                   sws_scale(context.get(), in.starts.data(), in.strides.data(), 0, height,
                             out.starts.data(), out.strides.data());
                 }};
}

} // namespace

std::optional<entrant> convert_by_swscale(const conversion_side& from, const conversion_side& to) {
  return convert_with_flags(from, to, 0);
}

std::optional<entrant> convert_by_careful_swscale(const conversion_side& from,
                                                  const conversion_side& to) {
  return convert_with_flags(from, to, SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP);
}

std::optional<entrant> enter_swscale(const job& work, const pb::const_image_view& source,
                                     const pb::image_view& destination) {
  // It filters floats as integers, which is not the same work.
  const pb::sample_type sample = work.format.sample;
  if (!is_plain(work) || !(is_cubic(work) || work.kernel == "lanczos") ||
      (sample != pb::sample_type::u8 && sample != pb::sample_type::u16)) {
    return std::nullopt;
  }
  const AVPixelFormat format = sample == pb::sample_type::u8 ? AV_PIX_FMT_GRAY8 : AV_PIX_FMT_GRAY16;
  const bool lanczos = work.kernel == "lanczos";
  const bool mitchell = work.kernel == "mitchell";
  const std::array<double, 2> params{lanczos ? 3 : (mitchell ? 1.0 / 3 : 0),
                                     mitchell ? 1.0 / 3 : 0.5};
  const auto height = static_cast<int>(source.height());
  const std::shared_ptr<SwsContext> context{
      sws_getContext(static_cast<int>(source.width()), height, format,
                     static_cast<int>(destination.width()), static_cast<int>(destination.height()),
                     format, lanczos ? SWS_LANCZOS : SWS_BICUBIC, nullptr, nullptr, params.data()),
      sws_freeContext};
  if (!context) {
    return std::nullopt;
  }
  auto in = std::make_shared<planes>(source);
  auto out = std::make_shared<planes>(destination);
  in->split(source);
  const auto run = [=] {
    for (std::size_t c = 0; c < in->size(); ++c) {
      const std::array<const std::uint8_t*, 4> from{
          static_cast<const std::uint8_t*>((*in)[c].data())};
      const std::array<std::uint8_t*, 4> to{static_cast<std::uint8_t*>((*out)[c].data())};
      const std::array<int, 4> from_stride{static_cast<int>((*in)[c].row_stride())};
      const std::array<int, 4> to_stride{static_cast<int>((*out)[c].row_stride())};
      sws_scale(context.get(), from.data(), from_stride.data(), 0, height, to.data(),
                to_stride.data());
    }
  };
  return entrant{"swscale", run, [=] { out->join(destination); }};
}
