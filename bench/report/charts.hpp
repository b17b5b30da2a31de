// The report's plots.
#pragma once

#include "advice.hpp"

/// Each is SVG.
std::string kernel_chart(const filter_shape& shape);
std::string response_chart(const filter_shape& shape, bool in_decibels);
std::string quality_chart(const table& figures, const frontier& best);

/// Out to three times Nyquist each way, on a scale of dB, with Nyquist's square drawn.
pb::image response_picture(const filter_shape& shape);
