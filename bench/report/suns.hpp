// What a filter does to a highlight that is far brighter than its sky.
#pragma once

#include "support/expect.hpp"

/// Each is the worst over several places of the sun, in a shrink and in an enlargement.
struct sun_figures {
  /// How far the darkest output lies below the sky, as a share of the brightest.
  double ring = 0;
  /// The share of the light that is gained or lost, once negative values are stored as black.
  double light_error = 0;
};

sun_figures measure_sun(const pb::filter& with);

/// Lamps of several colours and sizes in a dim sky, in linear floats.
pb::image night_lights(std::size_t side);
