// Each suite prints a Markdown table.
#pragma once

#include "job.hpp"

#include <string>

/// `only` picks the rows whose name contains it.
void run_jobs_suite(const std::string& only);
void run_avx2_suite(const std::string& only);
void run_colour_suite(const std::string& only);
void run_ringless_suite(const std::string& only);
void run_cliffs_suite(const std::string& only);
void run_sweep_suite(const std::string& only);
void run_video_suite(const std::string& only);
void run_small_suite(const std::string& only);
void run_threads_suite(const std::string& only);
void run_scaling_suite(const std::string& only);
void run_chains_suite(const std::string& only);
void run_textures_suite(const std::string& only);
void run_radial_suite(const std::string& only);
void run_warp_suite(const std::string& only);
void run_render_suite(const std::string& only);
