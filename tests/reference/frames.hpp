// Video frames by the definitions of ITU-T H.273, in double precision.
#pragma once

#include "resample.hpp"

#include <phaseblit/video/frame.hpp>

#include <array>
#include <cstddef>
#include <vector>

namespace reference {

struct frame {
  pb::frame_shape shape;
  /// Y, Cb and Cr, by row. They need not be whole numbers.
  std::array<std::vector<double>, 3> codes;
};

/// The bytes have no padding.
frame unpack(const pb::frame_shape& shape, const void* bytes);
std::vector<std::byte> pack(const frame& whole_codes);

/// The frame's red, green and blue, which have `curve`, at each pixel of `size`.
picture frame_to_picture(const frame& source, pb::transfer_curve curve, pb::extent size,
                         const filter& with, const setting& how = {});
/// Between frames of one matrix and one curve.
frame resample(const frame& source, pb::transfer_curve curve, const pb::frame_shape& to,
               const filter& with, const setting& how = {});
/// `source` has the frame's size. `with` subsamples its chroma.
frame picture_to_frame(const picture& source, pb::transfer_curve curve, const pb::frame_format& to,
                       const filter& with);

/// The greatest difference of two codes.
double worst_difference(const frame& a, const frame& b);

} // namespace reference
