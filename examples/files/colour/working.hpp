// The one description that a job's inputs are all brought to, before it filters them.
#pragma once

#include "storage.hpp"

#include <span>

/// What an output must be able to hold, for these inputs. Their order does not matter.
description joined(std::span<const description> sources);

/// Many programs write a gamma of 2.2 to mean sRGB. So such codes are kept where the output is
/// sRGB.
description as_meant_for(description source, const description& stored);

/// It has the output's gamut and signs, and a curve that the library can filter. Where that is so
/// of the inputs already, it is their own description, and no pixel need change.
description choose_working(std::span<const description> sources, const description& stored,
                           const storage_wishes& wishes);
