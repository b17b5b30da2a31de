// ICC profiles of gray or RGB pixels, read through Little CMS.
#pragma once

#include "files/bytes.hpp"
#include "primaries.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <span>

using colour_change = std::function<void(std::span<pb::colour>)>;

/// It is cheap to copy.
class icc_profile {
public:
  /// Empty if it is damaged, or is for other pixels than gray and RGB.
  static std::optional<icc_profile> read(byte_string bytes);
  /// Its codes are light to the power `gamma`. With 0 it has the curve of sRGB.
  static icc_profile make(const primaries& gamut, double gamma);

  [[nodiscard]] const byte_string& bytes() const { return facts_->bytes; }
  [[nodiscard]] bool is_for_gray() const { return byte_view{bytes()}.has(16, "GRAY"); }
  [[nodiscard]] std::string name() const;

  /// Empty if it maps colours through a table, as the profiles of scanners do.
  [[nodiscard]] const std::optional<primaries>& gamut() const { return facts_->gamut; }
  /// Set if all of its curves are within half an 8-bit step of that one.
  [[nodiscard]] std::optional<pb::transfer_curve> usual_curve() const { return facts_->curve; }

  /// Between codes and light, in its own gamut. A table's curves are those of its grays.
  [[nodiscard]] colour_change decoder() const;
  [[nodiscard]] colour_change encoder() const;
  /// Between its codes and linear light with the primaries of sRGB, which is not clipped. The way
  /// back is null if the profile has none.
  [[nodiscard]] colour_change to_srgb_light() const;
  [[nodiscard]] colour_change from_srgb_light() const;

  friend bool operator==(const icc_profile& a, const icc_profile& b) {
    return a.bytes() == b.bytes();
  }

private:
  struct facts {
    byte_string bytes;
    std::optional<primaries> gamut = {};
    std::optional<pb::transfer_curve> curve = {};
  };
  explicit icc_profile(facts found) : facts_(std::make_shared<facts>(std::move(found))) {}

  std::shared_ptr<const facts> facts_;
};
