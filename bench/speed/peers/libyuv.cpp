#include "../job.hpp"

#include <libyuv.h>

std::optional<entrant> enter_libyuv(const job& work, const pb::const_image_view& source,
                                    const pb::image_view& destination) {
  const std::size_t channels = work.format.channels();
  const bool is_box = work.kernel == "box" && is_halving(work);
  if (!is_plain(work) || work.format.sample != pb::sample_type::u8 ||
      (channels != 1 && channels != 4) ||
      !(is_box || (work.kernel == "tent" && is_enlargement(work)))) {
    return std::nullopt;
  }
  const auto scale = [=](const auto& function) {
    function(static_cast<const std::uint8_t*>(source.data()), static_cast<int>(source.row_stride()),
             static_cast<int>(source.width()), static_cast<int>(source.height()),
             static_cast<std::uint8_t*>(destination.data()),
             static_cast<int>(destination.row_stride()), static_cast<int>(destination.width()),
             static_cast<int>(destination.height()),
             is_box ? libyuv::kFilterBox : libyuv::kFilterBilinear);
  };
  return entrant{"libyuv",
                 [=] { channels == 1 ? scale(libyuv::ScalePlane) : scale(libyuv::ARGBScale); }};
}
