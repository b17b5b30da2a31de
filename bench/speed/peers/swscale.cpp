#include "planes.hpp"

extern "C" {
#include <libswscale/swscale.h>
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
