#pragma once

namespace phaseblit {

/// In linear light, with straight alpha, whatever the image's format. `colour{r, g, b}` has alpha
/// 0.
struct colour {
  float r = 0;
  float g = 0;
  float b = 0;
  float a = 0;
};

/// Bounds on colour, in linear light.
struct value_range {
  float low = 0;
  float high = 0x1.fffffep127F;
};

} // namespace phaseblit
