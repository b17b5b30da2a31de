// Takes out of SPIR-V the calls that a pipeline's constants rule out, as in `if (stage == count)
// f();`.
//
// A driver drops them too, but Mesa first inlines every call. For the whole of blit.comp, that
// takes it seconds.
#pragma once

#include "../base/buffer.hpp"

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>

namespace phaseblit::detail {

class dead_call_remover {
public:
  /// Each of the `constants` is one word.
  explicit dead_call_remover(const VkSpecializationInfo& constants) : constants_(&constants) {}

  /// The words that are left. They last as long as this object.
  result<std::span<const std::uint32_t>> run(std::span<const std::uint32_t> code,
                                             const allocator& memory) {
    constexpr std::size_t header = 5;
    PHASEBLIT_ASSERT(code.size() > header);
    PHASEBLIT_TRY(values_.allocate(code[3], memory));
    PHASEBLIT_TRY(kept_.allocate(code.size(), memory));
    std::uint32_t* end = std::copy_n(code.begin(), header, kept_.begin());
    for (std::size_t at = header, size = 0; at < code.size(); at += size) {
      size = std::clamp<std::size_t>(code[at] >> 16, 1, code.size() - at);
      const std::span<const std::uint32_t> words = code.subspan(at, size);
      end = is_dead_call(words) ? end : std::copy(words.begin(), words.end(), end);
    }
    return std::span<const std::uint32_t>{kept_.begin(), end};
  }

private:
  using value = std::optional<std::uint32_t>;

  /// SPIR-V's numbers.
  enum opcode : std::uint32_t {
    type_void = 19,
    constant = 43,
    spec_constant_op = 52,
    function_call = 57,
    decorate = 71,
    logical_or = 166,
    equal = 170,
    not_equal = 171,
    signed_greater = 173,
    bitwise_and = 199,
    selection_merge = 247,
    label = 248,
    branch_conditional = 250
  };
  static constexpr std::uint32_t spec_id = 1;

  [[nodiscard]] value value_of(std::uint32_t id) const {
    return id < values_.size() ? values_[id] : std::nullopt;
  }
  void note(std::uint32_t id, value known) {
    if (id < values_.size()) {
      values_[id] = known;
    }
  }

  [[nodiscard]] value given_for(std::uint32_t constant_id) const {
    for (const VkSpecializationMapEntry& entry :
         std::span{constants_->pMapEntries, constants_->mapEntryCount}) {
      if (std::uint32_t word = 0; entry.constantID == constant_id) {
        std::memcpy(&word, static_cast<const std::byte*>(constants_->pData) + entry.offset,
                    sizeof word);
        return word;
      }
    }
    return std::nullopt;
  }

  static value result_of(std::uint32_t operation, value a, value b) {
    if (!a || !b) {
      return std::nullopt;
    }
    switch (operation) {
    case logical_or: return (*a | *b) != 0 ? 1U : 0U;
    case equal: return *a == *b ? 1U : 0U;
    case not_equal: return *a != *b ? 1U : 0U;
    case signed_greater:
      return static_cast<std::int32_t>(*a) > static_cast<std::int32_t>(*b) ? 1U : 0U;
    case bitwise_and: return *a & *b;
    default: return std::nullopt;
    }
  }

  /// It must see every instruction, in order.
  bool is_dead_call(std::span<const std::uint32_t> words) {
    const auto word = [&](std::size_t i) { return i < words.size() ? words[i] : 0; };
    switch (words[0] & 0xffff) {
    case decorate:
      note(word(1), word(2) == spec_id ? given_for(word(3)) : value_of(word(1)));
      break;
    case type_void: void_ = word(1); break;
    case constant: note(word(2), word(3)); break;
    case spec_constant_op:
      note(word(2), result_of(word(3), value_of(word(4)), value_of(word(5))));
      break;
    case selection_merge: merge_ = word(1); break;
    case branch_conditional:
      untaken_ = value_of(word(1)) == 0U && merge_ != 0 && word(2) != merge_ ? word(2) : 0;
      break;
    case label:
      is_dead_ = word(1) == untaken_;
      untaken_ = merge_ = 0;
      break;
    case function_call: return is_dead_ && word(1) == void_;
    default: break;
    }
    return false;
  }

  const VkSpecializationInfo* constants_;
  /// By id.
  buffer<value> values_;
  buffer<std::uint32_t> kept_;
  std::uint32_t void_ = 0;
  /// The block after this `if`, and its own first block if that is never entered.
  std::uint32_t merge_ = 0;
  std::uint32_t untaken_ = 0;
  bool is_dead_ = false;
};

} // namespace phaseblit::detail
