#pragma once

#include <unleft/ext/pegtl/terminals.hpp>
#include <unleft/ext/pegtl/versions.hpp>

#include <type_traits>

// The option `skip`. Blanks go with the leaf before them, so that every leaf is tried at its own first byte.
namespace unleft::detail {

/// Matches `Rule` as long as that consumes something.
template <class Rule>
struct peg_blanks {
    using rule_t = peg_blanks;
    using subs_t = peg::type_list<Rule>;

    template <peg::apply_mode Apply, peg::rewind_mode, template <class...> class Action,
              template <class...> class Control, class Input, class... States>
    static bool match(Input& in, States&&... states) {
        for (const auto* before = in.current();
             Control<Rule>::template match<Apply, peg::rewind_mode::required, Action, Control>(in, states...) &&
             in.current() != before;)
            before = in.current();
        return true;
    }
};

template <class Config, int Option = Config::options::template first_of<option_kind::skip>>
struct find_peg_blanks {
    template <class Rule>
    static peg_blanks<Rule> blanks_for(skip_option<peg_token<Rule>>);

    using type = decltype(blanks_for(option_at<Config, Option>{}));
};

template <class Config>
struct find_peg_blanks<Config, none> {
    using type = void;
};

/// `void` without the option.
template <class Config>
using peg_blanks_of = typename find_peg_blanks<Config>::type;

/// Where the last leaf that was not empty has ended, before its blanks.
template <class Input>
class end_before_blanks {
public:
    explicit end_before_blanks(const Input& in) : mark_(detail::peg_mark_of(in)), byte_(in.current()) {}

    /// Moves the input from the start of a production to its end.
    void move_to_end(Input& in) const {
        if (in.current() < byte_) detail::move_peg_input(in, mark_);
    }

private:
    peg_mark<Input> mark_;
    decltype(std::declval<const Input&>().current()) byte_;
};

} // namespace unleft::detail

template <class Rule>
inline constexpr bool TAO_PEGTL_NAMESPACE::internal::enable_control<unleft::detail::peg_blanks<Rule>> = false;

template <class Name, class Rule>
struct TAO_PEGTL_NAMESPACE::analyze_traits<Name, unleft::detail::peg_blanks<Rule>> : analyze_opt_traits<Rule> {};
