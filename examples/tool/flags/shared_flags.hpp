// The flags that several subcommands have, and their help.
#pragma once

#include "names.hpp"
#include "sizes.hpp"

#include <CLI/CLI.hpp>

/// CLI::Range, which here refuses NaN too, with `words` for what it takes.
CLI::Validator between(double low, double high, const std::string& words);

/// It takes any case, and an underscore for a hyphen, and gives the name as it is `known`.
template <std::regular Value>
CLI::Validator one_of(const names<Value>& known) {
  return CLI::IsMember(&known, CLI::ignore_case,
                       [](std::string word) {
                         std::replace(word.begin(), word.end(), '_', '-');
                         return word;
                       })
      .description("");
}

/// For a word that is only a part of a flag's value.
template <std::regular Value>
Value look_up(const names<Value>& known, const std::string& flag, std::string word) {
  CLI::Validator check = one_of(known);
  return check(word).empty()
             ? known.at(word)
             : throw usage_error{flag + " " + word + ": it must be one of " + list_of(known)};
}

template <class Value, class Target>
requires std::assignable_from<Target&, Value> CLI::Option*
add_choice(CLI::App& to, const std::string& flag, const names<Value>& known, Target& target,
           const std::string& help) {
  return to
      .add_option_function<std::string>(
          flag, [&](const std::string& word) { target = known.at(word); }, help)
      ->transform(one_of(known))
      ->type_name("NAME");
}

/// Its help lists the flags that are added from now on under `title`.
void start_group(CLI::App& sub, const std::string& title);

void add_paths(CLI::App& sub, batch_settings& asked, const std::string& help);
void add_pixel_limit(CLI::App& sub, batch_settings& asked);
/// For a subcommand that makes an output from each input.
void add_batch_paths(CLI::App& sub, batch_settings& asked);
/// That, and the next two.
void add_batch_flags(CLI::App& sub, common_settings& asked);
void add_input_flags(CLI::App& sub, input_settings& asked);
void add_output_flags(CLI::App& sub, common_settings& asked);

void add_filter_flags(CLI::App& sub, filter_settings& asked, const std::string& default_filter);
void add_curve_flag(CLI::App& sub, input_settings& asked);
/// The flag above, and the others that only colour has.
void add_colour_flags(CLI::App& sub, common_settings& asked);
/// With --target, which makes the size whole blocks.
void add_size_flags(CLI::App& sub, common_settings& asked);
void add_invert_flag(CLI::App& sub, std::array<bool, 4>& inverts, const std::string& help);
/// For a subcommand that filters a texture: --alpha-coverage, --normal-map and --output-swizzle.
void add_texture_flags(CLI::App& sub, common_settings& asked);
void add_bleed_flag(CLI::App& sub, bool& bleeds);
void add_levels_flag(CLI::App& sub, std::size_t& most, const std::string& help);
/// Returns --normals.
CLI::Option* add_roughness_flags(CLI::App& sub, roughness_settings& asked);

/// Works out what one flag implies of the others.
void settle(const CLI::App& sub, common_settings& asked);
