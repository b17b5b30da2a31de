// Walks a folder of inputs.
#pragma once

#include <filesystem>
#include <vector>

/// The files and folders at any depth, in order. It leaves out what is hidden and what is in
/// `skipped`, and does not follow links to folders.
std::vector<std::filesystem::path> entries_under(const std::filesystem::path& folder,
                                                 const std::filesystem::path& skipped);

bool is_named_as_scene(const std::filesystem::path& path);
