// Owners of Little CMS's objects.
#pragma once

#include "files/bytes.hpp"
#include "primaries.hpp"

#define CMS_NO_REGISTER_KEYWORD
#include <lcms2.h>

#include <memory>

/// Each is null if it could not be made.
using profile_handle = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using transform_handle = std::shared_ptr<void>;

inline profile_handle open_profile(const byte_string& bytes) {
  return {cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size())),
          cmsCloseProfile};
}

/// Its codes are light to the power `gamma`. With 0 it has the curve of sRGB.
inline profile_handle make_rgb_profile(const primaries& gamut, double gamma) {
  constexpr std::array curve_of_srgb{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  const std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)> curve{
      gamma != 0 ? cmsBuildGamma(nullptr, 1 / gamma)
                 : cmsBuildParametricToneCurve(nullptr, 4, curve_of_srgb.data()),
      cmsFreeToneCurve};
  const chromaticities& p = gamut.points;
  const cmsCIExyY white{p[0], p[1], 1};
  const cmsCIExyYTRIPLE corners{{p[2], p[3], 1}, {p[4], p[5], 1}, {p[6], p[7], 1}};
  const std::array curves{curve.get(), curve.get(), curve.get()};
  return {cmsCreateRGBProfile(&white, &corners, curves.data()), cmsCloseProfile};
}

inline transform_handle make_transform(const profile_handle& from, cmsUInt32Number from_layout,
                                       const profile_handle& to, cmsUInt32Number to_layout) {
  void* made = from && to ? cmsCreateTransform(from.get(), from_layout, to.get(), to_layout,
                                               INTENT_PERCEPTUAL, cmsFLAGS_NOCACHE)
                          : nullptr;
  return made != nullptr ? transform_handle{made, cmsDeleteTransform} : nullptr;
}
