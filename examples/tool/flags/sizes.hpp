// The sizes and areas that flags take. A mistake in one is a usage_error.
#pragma once

#include "support/expect.hpp"

#include <optional>
#include <string>

/// What a size with both sides means for an image of another shape.
enum class size_rule { stretch, fit, cover };

enum class rounding_way { nearest, up, down };

/// What then applies to any size.
struct size_limits {
  /// Of the longer side. Rounding does not pass it.
  std::size_t most = SIZE_MAX;
  std::size_t multiple = 1;
  std::optional<rounding_way> power_of_two;
  /// Of a compressed format, if level 0 must be whole blocks.
  pb::extent block{1, 1};
};

/// 800x600, 800x, x600 or 50%.
class size_spec {
public:
  /// The source's own size.
  size_spec() = default;
  size_spec(const std::string& text, size_rule rule);

  /// A 1D texture stays one pixel high, unless a height is given.
  [[nodiscard]] pb::extent of(pb::point sides, bool is_1d = false) const;
  /// The part of the source that the output shows. Empty for all of it.
  [[nodiscard]] std::optional<pb::window> shown_part(pb::point sides) const;

  size_limits limits;

private:
  /// 0 follows from the other.
  double width_ = 0;
  double height_ = 0;
  double share_ = 1;
  size_rule rule_ = size_rule::stretch;
};

inline pb::point sides_of(pb::extent size) {
  return {static_cast<double>(size.width), static_cast<double>(size.height)};
}

/// 800x600+10+20, 800x600, or 10,20,800,600.
pb::rect area_from(const std::string& flag, const std::string& text);

/// 4x2, as columns and rows.
pb::extent grid_from(const std::string& text);
