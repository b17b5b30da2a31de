// ICC profiles, through Little CMS.
#pragma once

#include "files/picture.hpp"

/// Whether it describes gray pixels, or RGB ones, as `format` has.
bool profile_suits(const byte_string& profile, const pb::format& format);

/// The profile's own name for itself.
std::string name_of_profile(const byte_string& profile);

/// Applies and removes the picture's profile, if it has one. Floats become linear light. It adds a
/// doubt if colours are clipped, or if the profile cannot be used.
void convert_to_srgb(picture& image);

/// JPEG files store the lack of ink, as Photoshop does.
enum class ink_codes { plain, inverted };

/// From four channels of 8 or 16 bits to sRGB: by its profile, or else by plain multiplication.
void convert_cmyk(picture& image, ink_codes codes);
