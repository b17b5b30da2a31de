// Filter specs from a command line.
#pragma once

#include "expect.hpp"

#include <filesystem>
#include <span>
#include <string>
#include <vector>

/// Besides what the library takes, a kernel may be `samples(FILE)` or one of `own`. A failure is an
/// exception that shows the place, and what may have been meant.
pb::filter filter_from(const std::string& spec, std::span<const pb::named_kernel> own = {});

/// The files of samples that it names.
std::vector<std::filesystem::path> files_in_spec(const std::string& spec);
