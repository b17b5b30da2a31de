// Figures of a filter's shape, and of how alike two images are. columns.cpp defines each in words.
#pragma once

#include "shape.hpp"

double passband_loss(const filter_shape& shape);
double peak_gain(const filter_shape& shape);
double stopband_energy(const filter_shape& shape);
double step_overshoot(const filter_shape& shape);
double anisotropy(const filter_shape& shape);
/// `shape` is at scale 1.
double flat_ripple(const filter_shape& shape);

/// A square level of r32f tiles a screen at its own size, through bilinear sampling, and slides
/// across it. This is the root mean square of what then changes, other than by moving.
double shimmer(const pb::const_image_view& level);

struct likeness {
  /// In dB, and at most 100.
  double psnr = 0;
  /// Wang et al. (2004), with their Gaussian window.
  double ssim = 0;
};

/// Both are r32f, of one size, at least 11 pixels each way, and with a range of 1.
likeness compare(const pb::const_image_view& a, const pb::const_image_view& b);
