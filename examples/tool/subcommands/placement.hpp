// Where a resized picture lands in its output.
#pragma once

#include "tool/jobs/job_run.hpp"

#include <cmath>

struct resize_settings : common_settings {

  double degrees = 0;
  bool bleeds = false;
  bool aligns_corners = false;

  [[nodiscard]] bool is_askew() const { return std::fmod(degrees, 90) != 0; }
  [[nodiscard]] long quarter_turns() const {
    return is_askew() ? 0 : (std::lround(degrees / 90) % 4 + 4) % 4;
  }
};

/// How a picture lands in the output.
struct placement {
  /// It makes the picture's pixels square, where the output could not say that they are not.
  pb::point stretch{1, 1};
  /// The box round the picture, once it is stretched and turned.
  pb::point box;
  /// The part of that box that the output shows.
  pb::window shown{};
  pb::extent size;
};

placement place(pb::extent source, const resize_settings& asked, pb::point stretch = {1, 1},
                bool is_1d = false);
pb::point stretch_for(const picture& image, const job_run& run, const resize_settings& asked);
/// The resolution stays, as in other programs. Pixels that are not square keep the picture's shape.
resolution resolution_after(resolution density, const placement& where,
                            const resize_settings& asked);
bool leaves_bare_corners(const resize_settings& asked);

/// By the quarter turns that are asked for.
pb::const_image_view turned(pb::const_image_view view, const resize_settings& asked);
/// From the stored pixels to the output.
orientation whole_turn(orientation turn, const resize_settings& asked);
/// The same blit, of the `stored` pixels before they are turned.
pb::blit_options before_turning(pb::blit_options options, const orientation& turn,
                                pb::extent stored);
