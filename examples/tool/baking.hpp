// The commands and flags that bake environments, materials and virtual textures.
#pragma once

#include "outputs.hpp"

/// Calls `use` with each of the job's inputs after the first, made ready for the first one's
/// `plan`.
void for_each_further_input(const job& work, const recipe& plan, const settings& asked,
                            warnings& messages,
                            const std::function<void(const picture&, const recipe&)>& use);

made_files bake_environment(const picture& input, const job& work, const recipe& plan,
                            const settings& asked);

made_files bake_pages(const picture& first, const job& work, const recipe& plan,
                      const settings& asked, warnings& messages);

/// The picture that `pack` is asked for, at the depth of its deepest input.
picture read_packed(const job& work, const settings& asked, warnings& messages);

/// The chain of `mip`, or of `pack`, with any atlas, given levels or normal map.
made_pixels bake_chain(const picture& first, const job& work, const recipe& plan,
                       const settings& asked, warnings& messages);

void bleed_levels(made_pixels& made, const settings& asked, warnings& doubts);
