// The library returns statuses. A small program is shorter with exceptions.
#pragma once

#include <phaseblit/phaseblit.hpp>

#include <stdexcept>
#include <utility>

namespace pb = phaseblit;

inline void expect(const pb::status& outcome) {
  if (!outcome) {
    throw std::runtime_error{outcome.message()};
  }
}

template <std::move_constructible Value>
Value expect(pb::result<Value> outcome) {
  expect(outcome.status());
  return *std::move(outcome);
}
