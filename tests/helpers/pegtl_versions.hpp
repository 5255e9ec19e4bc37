#pragma once

#include <tao/pegtl.hpp>

#if TAO_PEGTL_VERSION_MAJOR >= 4
#include <tao/pegtl/action/disable_action.hpp>
#include <tao/pegtl/debug/analyze.hpp>
#include <tao/pegtl/debug/coverage.hpp>
#include <tao/pegtl/extra/parse_tree.hpp>
#include <tao/pegtl/stream.hpp>
#else
#include <tao/pegtl/contrib/analyze.hpp>
#include <tao/pegtl/contrib/coverage.hpp>
#include <tao/pegtl/contrib/parse_tree.hpp>
#endif

#include <string>

// Lets the adapter's tests run with PEGTL 3 and 4.
namespace unleft::test {

namespace peg = tao::pegtl;

#if TAO_PEGTL_VERSION_MAJOR >= 4
using eager_input = peg::text_view_input<peg::scan::lf_crlf>;
using lazy_input = peg::text_view_input<peg::lazy::lf_crlf>;
using stream_input = peg::alloc_cstream_input<>;
using peg_error = peg::parse_error_base;

template <class Input = eager_input>
Input input_of(const std::string& text) {
    return Input(text);
}

auto position_of(const auto& in) {
    return in.current_position();
}

inline const auto& entries_of(const peg::coverage_result& result) {
    return result.coverage;
}
#else
using eager_input = peg::memory_input<>;
using lazy_input = peg::memory_input<peg::tracking_mode::lazy>;
using stream_input = peg::cstream_input<>;
using peg_error = peg::parse_error;

template <class Input = eager_input>
Input input_of(const std::string& text) {
    return Input(text, "");
}

auto position_of(const auto& in) {
    return in.position();
}

inline const auto& entries_of(const peg::coverage_result& result) {
    return result;
}
#endif

} // namespace unleft::test
