// A recursive-descent parser of filter specs:
//
//   spec   = "defringed" (filter) | "ringless" (filter) | filter
//   filter = "radial" | "radial_allowing_sinc" (axis) | "per_axis" (axis, axis [, axis])
//          | "minimum" | "maximum" | "smooth_area" | axis
//   axis   = "area" | "composite" (kernel, kernel) | kernel
//   kernel = "scaled" (kernel, number) | "convolve" (kernel, kernel)
//          | "cardinal" (kernel) | "least_squares" (kernel) | "sharpened" (kernel, number)
//          | "windowed" (kernel, kernel [, number]) | name [([name =] number, ...)]
#pragma once

#include "../../blit/cardinal.hpp"
#include "../../blit/filter_spec.hpp"
#include "../../blit/radial.hpp"
#include "../../blit/ringless.hpp"
#include "../../kernel/sharpened.hpp"
#include "../../kernel/windowed.hpp"
#include "../kernels/parameters.hpp"
#include "../kernels/spec_words.hpp"
#include "../weights/filter_checks.hpp"

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace phaseblit {
namespace detail {

/// After the first failure it reads nothing more, and what it returns does not matter.
class spec_parser {
public:
  spec_parser(std::string_view spec, std::span<const named_kernel> own) : words_(spec), own_(own) {}

  filter whole_filter() {
    const std::string_view spec = words_.rest();
    filter made = open("defringed")
                      ? close(defringed(any_filter()))
                      : (open("ringless") ? close(ringless(any_filter())) : any_filter());
    if (!words_.rest().empty()) {
      fail("the filter spec goes on after its end", words_.rest());
    }
    note(check_whole_filter(made), spec);
    return made;
  }

  status outcome;
  spec_fault fault;

private:
  void note(status valid, std::string_view text) {
    if (outcome && !valid) {
      outcome = valid;
      fault.text = text;
    }
  }
  void fail(const char* message, std::string_view text) {
    note({status_code::invalid_kernel, message}, text);
  }
  void expect(char sign) {
    if (!words_.take(sign)) {
      fail(sign == '('
               ? "the filter spec lacks a '('"
               : (sign == ',' ? "the filter spec lacks a ','" : "the filter spec lacks a ')'"),
           words_.rest());
    }
  }

  bool take(std::string_view keyword) {
    spec_words ahead = words_;
    const bool found = outcome && is_same_name(keyword, ahead.take_name());
    words_ = found ? ahead : words_;
    return found;
  }
  /// A keyword that has arguments, and their parenthesis.
  bool open(std::string_view keyword) {
    const bool found = take(keyword);
    if (found) {
      expect('(');
    }
    return found;
  }
  /// Each comb inside another can make a kernel a hundred times as slow to evaluate.
  bool open_comb(std::string_view keyword) {
    const std::string_view start = words_.rest();
    const bool found = open(keyword);
    if (found && ++combs_ > 2) {
      fail("the filter spec has more than two of cardinal, least_squares and sharpened along an "
           "axis",
           start);
    }
    return found;
  }
  template <std::move_constructible Made>
  Made close(Made made) {
    expect(')');
    return made;
  }
  any_kernel kernel_and_comma() {
    any_kernel made = one_kernel();
    expect(',');
    return made;
  }

  double number() {
    const std::string_view at = words_.rest();
    const std::optional<double> value = words_.take_number();
    if (!value) {
      fail("the filter spec lacks a number", at);
    }
    return value.value_or(1);
  }

  filter any_filter() {
    if (open("radial")) {
      return close(radial(axis()));
    }
    if (open("radial_allowing_sinc")) {
      return close(radial_allowing_sinc(axis()));
    }
    if (open("per_axis")) {
      const axis_filter x = axis();
      expect(',');
      const axis_filter y = axis();
      return close(words_.take(',') ? per_axis(x, y, axis()) : per_axis(x, y));
    }
    if (take("smooth_area")) {
      return smooth_area();
    }
    if (take("minimum")) {
      return minimum();
    }
    return take("maximum") ? maximum() : filter{axis()};
  }

  axis_filter axis() {
    integrals_ = 0;
    combs_ = 0;
    if (take("area")) {
      return composite(box{}, box{});
    }
    if (!open("composite")) {
      return one_kernel();
    }
    ++integrals_;
    const any_kernel reconstruct = kernel_and_comma();
    return close(composite(reconstruct, one_kernel()));
  }

  any_kernel one_kernel() {
    const std::string_view start = words_.rest();
    if (++kernels_ > 16) {
      fail("the filter spec has more than 16 kernels", start);
    }
    any_kernel made = outcome ? unchecked_kernel() : any_kernel{};
    note(made.validate(), start.substr(0, start.size() - words_.rest().size()));
    return outcome ? made : any_kernel{};
  }

  any_kernel unchecked_kernel() {
    const std::string_view start = words_.rest();
    if (open("scaled")) {
      const any_kernel inner = kernel_and_comma();
      return close(scaled(inner, number()));
    }
    if (open("convolve")) {
      // Where series do not fit, each one inside another makes planning a hundred times as slow.
      if (++integrals_ > 2) {
        fail("the filter spec has more than two of convolve and composite along an axis", start);
      }
      const any_kernel first = kernel_and_comma();
      return close(convolve(first, one_kernel()));
    }
    if (open("windowed")) {
      const any_kernel inner = kernel_and_comma();
      const any_kernel window = one_kernel();
      const double end =
          window.target<sinc>() != nullptr
              ? window_end(sinc{})
              : (window.target<jinc>() != nullptr ? window_end(jinc{}) : window.radius());
      const double radius = words_.take(',') ? number() : end;
      return close(windowed_kernel<any_kernel, any_kernel>{inner, window,
                                                           end > 0 ? radius / end : 1, radius});
    }
    if (open_comb("sharpened")) {
      const any_kernel inner = kernel_and_comma();
      return close(sharpened(inner, number()));
    }
    if (open_comb("cardinal")) {
      return close(cardinal(one_kernel()));
    }
    if (open_comb("least_squares")) {
      return close(least_squares(one_kernel()));
    }
    if (take("sinc")) {
      return sinc{};
    }
    return take("jinc") ? any_kernel{jinc{}} : named();
  }

  any_kernel named() {
    const std::string_view at = words_.rest();
    const std::string_view name = words_.take_name();
    for (const named_kernel& each : own_) {
      if (is_same_name(each.name, name)) {
        return each.kernel;
      }
    }
    const result<any_kernel> found = find_kernel(name);
    if (!found) {
      const std::string_view meant = name.empty() ? name : suggest_name(name);
      const bool is_misplaced = is_same_name(meant, name);
      fault.suggestion = is_misplaced ? std::string_view{} : meant;
      fail(name.empty()
               ? "the filter spec lacks a kernel's name"
               : (is_misplaced ? "the filter spec has a whole filter where a kernel must be"
                               : "no kernel has that name"),
           name.empty() ? at : name);
      return {};
    }
    if (!words_.take('(') || words_.take(')')) {
      return *found;
    }
    const parameter_list* list = parameters_of(own_name_for(name));
    if (list == nullptr) {
      fail("the kernel has no parameters", name);
      return {};
    }
    return close(list->make(arguments(*list)));
  }

  parameter_values arguments(const parameter_list& list) {
    parameter_values values;
    std::size_t index = 0;
    do {
      const std::string_view at = words_.rest();
      const std::string_view name = words_.take_name();
      if (!name.empty()) {
        index = is_same_name(list.names[0], name) ? 0 : (is_same_name(list.names[1], name) ? 1 : 2);
      }
      if (index >= 2 || list.names[index].empty() || values[index]) {
        fault.suggestion =
            name.empty() || index < 2 ? std::string_view{} : list.names[values[0] ? 1 : 0];
        fail("the kernel has no such parameter, or is given it twice", name.empty() ? at : name);
        break;
      }
      if (!name.empty() && !words_.take('=')) {
        fail("the filter spec lacks a '='", words_.rest());
      }
      values[index++] = number();
    } while (outcome && words_.take(','));
    return values;
  }

  spec_words words_;
  std::span<const named_kernel> own_;
  int kernels_ = 0;
  int integrals_ = 0;
  int combs_ = 0;
};

} // namespace detail

PHASEBLIT_API result<filter> parse_filter(std::string_view spec, spec_fault* fault,
                                          std::span<const named_kernel> own) {
  detail::spec_parser parser{spec, own};
  const filter made = parser.whole_filter();
  if (!parser.outcome && fault != nullptr) {
    *fault = parser.fault;
  }
  return parser.outcome ? result<filter>{made} : parser.outcome;
}

} // namespace phaseblit
