#pragma once

#include <unleft/ext/pegtl/versions.hpp>
#include <unleft/support/inlining.hpp>

// Going back in any of PEGTL's inputs, streams included.
namespace unleft::detail {

/// PEGTL's own guard: unless it is called with `true`, it rewinds. It also keeps a stream from discarding by itself.
template <bool IsNeeded, class Rule, peg::apply_mode Apply, template <class...> class Action,
          template <class...> class Control>
UNLEFT_DETAIL_INLINE inline auto peg_guard(auto& in, [[maybe_unused]] auto&... states) {
    constexpr peg::rewind_mode mode = IsNeeded ? peg::rewind_mode::required : caller_rewinds;
#if TAO_PEGTL_VERSION_MAJOR >= 4
    return Control<Rule>::template guard<Apply, mode, Action, Control>(in, states...);
#else
    return in.template mark<mode>();
#endif
}

/// It changes when the input is consumed. A pointer would also change when a stream discards.
auto peg_progress(const auto& in) {
    if constexpr (!requires { in.buffer_capacity(); })
        return in.current();
    else if constexpr (requires { in.direct_count(); })
        return in.direct_count();
    else
        return in.byte();
}

/// Puts the input at an earlier place for as long as it lives.
template <class Input>
class peg_detour {
public:
    peg_detour(Input& in, const peg_mark<Input>& to) : in_(in), from_(peg_mark_of(in)) { go(to); }
    ~peg_detour() { go(from_); }
    peg_detour(const peg_detour&) = delete;
    peg_detour(peg_detour&&) = delete;
    peg_detour& operator=(const peg_detour&) = delete;
    peg_detour& operator=(peg_detour&&) = delete;

private:
    void go(const peg_mark<Input>& to) {
#if TAO_PEGTL_VERSION_MAJOR >= 4
        move_peg_input(in_, to);
#else
        // `buffer_input` hands out its position only as a constant, though its markers assign to it.
        const_cast<peg_mark<Input>&>(in_.iterator()) = to;
#endif
    }

    Input& in_;
    peg_mark<Input> from_;
};

} // namespace unleft::detail
