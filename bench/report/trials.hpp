// Resamples scenes whose ideal image is known, and compares.
#pragma once

#include "metrics.hpp"

#include <optional>

/// Plane waves of every direction that tile the unit square. As in photographs, the amplitude of
/// the spectrum falls as 1 / frequency.
class waves {
public:
  /// Up to `highest` cycles across the square.
  explicit waves(double highest);
  /// Its values at the pixels' centres, less each wave that is past Nyquist there.
  [[nodiscard]] pb::image ideal(std::size_t side) const;

private:
  struct wave {
    double across;
    double down;
    double phase;
  };
  std::vector<wave> waves_;
};

struct trial_results {
  likeness shrink;
  /// Level 3 against its ideal. It is measured only on plane waves.
  likeness mip = {};
  /// Levels 1 to 3, each enlarged bilinearly, against level 0.
  likeness shown;
  likeness enlarge;
  /// Empty for a filter that warp does not take.
  std::optional<likeness> rotate;
  /// Of level 3. It is measured only on plane waves.
  double shimmer = 0;
};

class trials {
public:
  trials();
  [[nodiscard]] trial_results run(const pb::filter& with) const;

private:
  /// The source, and then the ideal result.
  std::array<pb::image, 2> shrink_;
  std::array<pb::image, 2> mip_;
  std::array<pb::image, 2> enlarge_;
  pb::image rotate_;
};

/// Fails the program if the blit does.
pb::image resized(const pb::const_image_view& source, pb::extent size, const pb::filter& with,
                  pb::edge_mode edge = pb::edge_mode::clamp);

/// Once round its centre, in `steps` equal turns.
pb::result<pb::image> turned_full_circle(const pb::const_image_view& source, const pb::filter& with,
                                         int steps);

/// The same trials on a picture's green, in linear light. No ideal is known, so shrinks are
/// compared with that of a very long filter, and enlargements start from the picture halved by the
/// box.
trial_results run_trials(const pb::const_image_view& picture, const pb::filter& with);

/// Halves a picture and doubles it again, and compares its green as it is stored.
likeness round_trip(const pb::const_image_view& picture, const pb::filter& with);
