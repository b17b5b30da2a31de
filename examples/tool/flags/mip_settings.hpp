// What the flags of mip ask for.
#pragma once

#include "settings.hpp"

struct mip_settings : common_settings {
  /// Of these, only the fields that a blit lacks are set.
  pb::mip_options chain;
  /// Level 0 keeps NaN and infinity, which are otherwise replaced before the chain is made.
  bool keeps_non_finite = false;
  /// Set if the inputs are the slices of one texture.
  std::optional<pb::slice_kind> slices;
  /// The inputs are the first levels of one texture.
  bool has_levels = false;
  std::vector<pb::rect> atlas;
  bool bleeds = false;
  roughness_settings roughness;
  /// The columns and rows of slices that each input is cut into.
  std::optional<pb::extent> grid;
  /// A scene asks for coverage and bleeding whether or not the image has alpha.
  bool is_from_scene = false;
};
