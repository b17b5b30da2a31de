#include "placement.hpp"

namespace {

bool has_square_pixels(const std::optional<resolution>& density) {
  return !density || std::abs(density->across / density->down - 1) < 0.01;
}

} // namespace

placement place(pb::extent source, const resize_settings& asked, pb::point stretch, bool is_1d) {
  const pb::point sides{sides_of(source).x * stretch.x, sides_of(source).y * stretch.y};
  pb::point box = asked.quarter_turns() % 2 != 0 ? pb::point{sides.y, sides.x} : sides;
  if (asked.is_askew()) {
    const pb::transform turn = pb::transform::rotation(asked.degrees);
    const double cosine = std::abs(turn.matrix[0]);
    const double sine = std::abs(turn.matrix[1]);
    box = {std::ceil(sides.x * cosine + sides.y * sine),
           std::ceil(sides.x * sine + sides.y * cosine)};
  }
  pb::extent size = asked.sizing.of(box, is_1d);
  size.depth = source.depth;
  return {stretch, box, asked.sizing.shown_part(box).value_or(pb::window{0, 0, box.x, box.y}),
          size};
}

pb::point stretch_for(const picture& image, const job_run& run, const resize_settings& asked) {
  const std::optional<resolution>& density = image.notes.density;
  const bool can_say = run.work.type->holds.has_resolution &&
                       asked.output.metadata != metadata_choice::none && !asked.is_askew();
  if (!density || has_square_pixels(density) || can_say) {
    return {1, 1};
  }
  const double finest = std::max(density->across, density->down);
  return {finest / density->across, finest / density->down};
}

resolution resolution_after(resolution density, const placement& where,
                            const resize_settings& asked) {
  const bool was_square = has_square_pixels(density);
  density.across *= where.stretch.x;
  density.down *= where.stretch.y;
  if (asked.quarter_turns() % 2 != 0) {
    std::swap(density.across, density.down);
  }
  if (!was_square) {
    density.down *=
        sides_of(where.size).y / where.shown.height / (sides_of(where.size).x / where.shown.width);
  }
  return density;
}

pb::const_image_view turned(pb::const_image_view view, const resize_settings& asked) {
  for (long turns = asked.quarter_turns(); turns > 0; --turns) {
    view = oriented(view, {.from_bottom = true, .swaps_axes = true});
  }
  return view;
}

bool leaves_bare_corners(const resize_settings& asked) {
  const pb::edge_modes edge = asked.filtering.edge.value_or(pb::edge_mode::border);
  const auto is_bare = [](pb::edge_mode mode) {
    return mode == pb::edge_mode::border || mode == pb::edge_mode::renormalise;
  };
  return asked.is_askew() && (is_bare(edge.x) || is_bare(edge.y));
}

orientation whole_turn(orientation turn, const resize_settings& asked) {
  for (long turns = asked.quarter_turns(); turns > 0; --turns) {
    (turn.swaps_axes ? turn.from_right : turn.from_bottom) ^= true;
    turn.swaps_axes = !turn.swaps_axes;
  }
  return turn;
}

pb::blit_options before_turning(pb::blit_options options, const orientation& turn,
                                pb::extent stored) {
  if (turn.swaps_axes) {
    std::swap(options.edge.x, options.edge.y);
  }
  if (std::optional<pb::window>& shown = options.source) {
    shown = turn.swaps_axes ? pb::window{shown->y, shown->x, shown->height, shown->width} : *shown;
    shown->x = turn.from_right ? sides_of(stored).x - shown->x - shown->width : shown->x;
    shown->y = turn.from_bottom ? sides_of(stored).y - shown->y - shown->height : shown->y;
  }
  return options;
}
