// How a type of file is to store some pixels, so that it keeps all of them that it can.
#pragma once

#include "files/file_types.hpp"

/// What a job asks of its output.
struct storage_wishes {
  std::optional<pb::format> format = {};
  bool premultiplies = false;
  /// How floats hold signed values.
  std::optional<pb::vector_encoding> encoding = {};
  /// No filter mixes the pixels.
  bool is_copy = false;
  /// A transparent border shows, as in the corners of a turned picture.
  bool gains_alpha = false;
  bool has_coloured_border = false;
  bool has_coloured_background = false;
  /// Its alpha is a mask, for which one bit will do.
  bool has_alpha_test = false;
  /// It moves channels between the filter and the output.
  std::optional<pb::swizzle> swizzle = {};

  /// Whether the output's alpha, if it has any, is the source's own.
  [[nodiscard]] bool keeps_alpha() const { return !swizzle || swizzle->a == pb::channel::a; }
};

struct storage {
  description pixels;
  /// What those are then compressed to.
  std::optional<pb::format> blocks = {};
  /// Its floats have no sign, as in Radiance files, BC6H and ASTC.
  bool has_unsigned_floats = false;

  /// The values that it can hold.
  [[nodiscard]] pb::value_range range() const;
  [[nodiscard]] bool holds_nan() const {
    return is_plain_float(pixels.layout.sample) && !has_unsigned_floats && !blocks;
  }
};

storage choose_storage(const description& source, const capacity& holds,
                       const storage_wishes& wishes);
