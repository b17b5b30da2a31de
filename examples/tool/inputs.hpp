// From a job's input files to one picture, as the flags say to take them.
#pragma once

#include "jobs.hpp"

/// Its messages name their files. Signed or integer pixels set `asked.is_data`, and premultiplied
/// ones set `asked.premultiply` for a texture.
picture read_inputs(const job& work, settings& asked, warnings& messages);
