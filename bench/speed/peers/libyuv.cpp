#include "../conversion.hpp"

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

/// It converts and scales in separate calls, and its best filter is bilinear.
std::optional<entrant> convert_by_libyuv(const conversion_side& from, const conversion_side& to) {
  if (!to.frame && to.format.sample != pb::sample_type::u8) {
    return std::nullopt;
  }
  return entrant{"libyuv", [from, to, room = make_room(from.size)] {
                   const auto* in = static_cast<const std::uint8_t*>(from.data);
                   auto* out = static_cast<std::uint8_t*>(to.data);
                   const auto w = static_cast<int>(from.size.width);
                   const auto h = static_cast<int>(from.size.height);
                   const auto out_w = static_cast<int>(to.size.width);
                   const auto out_h = static_cast<int>(to.size.height);
                   const std::size_t luma = from.size.width * from.size.height;
                   const std::size_t out_luma = to.size.width * to.size.height;
                   const bool scales = from.size != to.size;
                   auto* between = static_cast<std::uint8_t*>(room->view().data());
                   const auto scale = [&](const std::uint8_t* whole, std::uint8_t* scaled) {
                     libyuv::NV12Scale(whole, w, whole + luma, w, w, h, scaled, out_w,
                                       scaled + out_luma, out_w, out_w, out_h,
                                       libyuv::kFilterBilinear);
                   };
                   if (from.frame && to.frame) {
                     libyuv::I420Scale(in, w, in + luma, w / 2, in + luma * 5 / 4, w / 2, w, h, out,
                                       out_w, out + out_luma, out_w / 2, out + out_luma * 5 / 4,
                                       out_w / 2, out_w, out_h, libyuv::kFilterBilinear);
                   } else if (from.frame) {
                     if (scales) {
                       scale(in, between);
                       in = between;
                     }
                     // Its ARGB is BGRA in memory, so Cb and Cr change places.
                     libyuv::NV21ToARGBMatrix(in, out_w, in + out_luma, out_w, out, 4 * out_w,
                                              &libyuv::kYvuH709Constants, out_w, out_h);
                   } else {
                     std::uint8_t* whole = scales ? between : out;
                     libyuv::ABGRToNV12(in, 4 * w, whole, w, whole + luma, w, w, h);
                     if (scales) {
                       scale(whole, out);
                     }
                   }
                 }};
}
