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
};

struct storage {
  description pixels;
  /// What those are then compressed to.
  std::optional<pb::format> blocks = {};
  /// Its floats have no sign, as in Radiance files and BC6H.
  bool has_unsigned_floats = false;

  /// The values that it can hold.
  [[nodiscard]] pb::value_range range() const;
  [[nodiscard]] bool holds_nan() const {
    return is_plain_float(pixels.layout.sample) && !has_unsigned_floats && !blocks;
  }
};

storage choose_storage(const description& source, const capacity& holds,
                       const storage_wishes& wishes);
