#pragma once

#include <unleft/ext/pegtl/versions.hpp>

#if TAO_PEGTL_VERSION_MAJOR >= 4
#include <tao/pegtl/stream/analyze_traits.hpp>
#endif

#include <type_traits>

// Reads one PEGTL rule as the productions of a grammar.
namespace unleft::detail {

enum class peg_form : unsigned char {
    plain,      // it tries its bodies in order, and does nothing else
    wrapper,    // the same, but it is `rewritten`
    repetition, // it matches its first body as often as it can
    must,
    lookahead,
    opaque, // its bodies only tell what it can begin and end with, and whether it can be empty
    undefined,
};

/// Each of the `Bodies` is a `peg::type_list` of rules. A terminal has none.
template <peg_form Form, class... Bodies>
struct peg_productions {
    static constexpr peg_form form = Form;
    using bodies = peg::type_list<Bodies...>;
};

/// The grammar shows a loop as recursion, as `peg::analyze` does. The rewrite looks only at calls, which loops are not.
enum class peg_reading : unsigned char { grammar, calls };

/// The turns of a loop after its first.
template <class Rule>
struct peg_more {
    using rule_t = peg_more;
    using subs_t = peg::type_list<Rule>;
};

template <class Rule>
struct peg_rewritten;

// What `analyze_traits` says.

template <class... Parts>
auto bodies_by_traits(const peg::analyze_any_traits<Parts...>*)
    -> std::conditional_t<sizeof...(Parts) == 0, peg::empty_list, peg::type_list<peg::type_list<Parts..., peg::any>>>;
template <class... Parts>
auto bodies_by_traits(const peg::analyze_opt_traits<Parts...>*)
    -> std::conditional_t<sizeof...(Parts) == 0, peg::type_list<peg::empty_list>,
                          peg::type_list<peg::type_list<Parts...>, peg::empty_list>>;
template <class... Parts>
auto bodies_by_traits(const peg::analyze_seq_traits<Parts...>*) -> peg::type_list<peg::type_list<Parts...>>;
template <class... Parts>
auto bodies_by_traits(const peg::analyze_sor_traits<Parts...>*) -> peg::type_list<peg::type_list<Parts>...>;

template <class Kind>
inline constexpr bool refuses_analysis = false;

#if TAO_PEGTL_VERSION_MAJOR >= 4
template <class Peek, class Function, Function Pointer>
inline constexpr bool refuses_analysis<peg::internal::function<Peek, Function, Pointer>> = true;
template <>
inline constexpr bool refuses_analysis<peg::internal::restart> = true;
#endif

template <class Rule>
struct peg_subs {
    using type = peg::empty_list;
};

template <class Rule>
    requires requires { typename Rule::subs_t; }
struct peg_subs<Rule> {
    using type = typename Rule::subs_t;
};

/// A rule without traits is taken to consume something, after any of its parts.
template <class Name, class Rule, class Subs = typename peg_subs<Rule>::type>
struct traits_or_guess;

template <class Name, class Rule, class... Subs>
struct traits_or_guess<Name, Rule, peg::type_list<Subs...>> {
    using type = peg::type_list<peg::type_list<Subs, peg::any>...>;
};

template <class Name, class Rule, class... Subs>
    requires(!refuses_analysis<typename Rule::rule_t>) &&
            requires { sizeof(peg::analyze_traits<Name, typename Rule::rule_t>); }
struct traits_or_guess<Name, Rule, peg::type_list<Subs...>> {
    using type = decltype(detail::bodies_by_traits(
        static_cast<const peg::analyze_traits<Name, typename Rule::rule_t>*>(nullptr)));
};

template <peg_form Form, class Bodies, class Subs>
struct opaque_productions;

template <peg_form Form, class... Bodies>
struct opaque_productions<Form, peg::type_list<Bodies...>, peg::empty_list> : peg_productions<Form, Bodies...> {};

/// Traits may leave out a part that is at neither edge, but it too may be left-recursive.
template <peg_form Form, class... Bodies, class First, class... Rest>
struct opaque_productions<Form, peg::type_list<Bodies...>, peg::type_list<First, Rest...>>
    : peg_productions<Form, Bodies..., peg::type_list<peg::any, First, Rest..., peg::any>> {};

/// Traits show a loop as a call of the name that they are given.
template <peg_form Form, class Rule, peg_reading Reading>
using productions_by_traits = opaque_productions<
    Form, typename traits_or_guess<std::conditional_t<Reading == peg_reading::grammar, Rule, peg::success>, Rule>::type,
    std::conditional_t<Reading == peg_reading::grammar, peg::empty_list, typename peg_subs<Rule>::type>>;

// What `rule_t` says.

template <class Rule, class Kind, peg_reading Reading>
struct productions_by_kind : productions_by_traits<peg_form::opaque, Rule, Reading> {};

/// In the grammar, a `seq` without a name of its own is just a body.
template <peg_reading Reading, class Part, class... After>
struct peg_body_of {
    using type = peg::type_list<Part, After...>;
};

template <class... Parts, class... After>
struct peg_body_of<peg_reading::grammar, peg::seq<Parts...>, After...> {
    using type = peg::type_list<Parts..., After...>;
};

template <class... Parts, class... After>
struct peg_body_of<peg_reading::grammar, peg::internal::seq<Parts...>, After...> {
    using type = peg::type_list<Parts..., After...>;
};

template <peg_reading Reading, class Part, class... After>
using peg_body = typename peg_body_of<Reading, Part, After...>::type;

template <peg_reading Reading, class Part, class Star>
using peg_turns = peg_body<Reading, Part, std::conditional_t<Reading == peg_reading::grammar, Star, peg_more<Part>>>;

template <class Rule, class... Parts, peg_reading Reading>
struct productions_by_kind<Rule, peg::internal::seq<Parts...>, Reading>
    : peg_productions<peg_form::plain, peg::type_list<Parts...>> {};

template <class Rule, class... Parts, peg_reading Reading>
struct productions_by_kind<Rule, peg::internal::sor<Parts...>, Reading>
    : peg_productions<peg_form::plain, peg_body<Reading, Parts>...> {};

template <class Rule, class Part, peg_reading Reading>
struct productions_by_kind<Rule, peg::internal::opt<Part>, Reading>
    : peg_productions<peg_form::plain, peg_body<Reading, Part>, peg::empty_list> {};

template <class Rule, class Part, peg_reading Reading>
struct productions_by_kind<Rule, peg::internal::star<Part>, Reading>
    : peg_productions<peg_form::plain, peg_turns<Reading, Part, Rule>, peg::empty_list> {};

template <class Rule, class Part, peg_reading Reading>
struct productions_by_kind<Rule, peg::internal::plus<Part>, Reading>
    : peg_productions<peg_form::plain, peg_turns<Reading, Part, peg::star<Part>>> {};

template <class Rule, class Part>
struct productions_by_kind<Rule, peg_more<Part>, peg_reading::calls>
    : peg_productions<peg_form::repetition, peg::type_list<Part>, peg::empty_list> {};

template <class Rule, class Part>
struct productions_by_kind<Rule, peg_rewritten<Part>, peg_reading::calls>
    : peg_productions<peg_form::wrapper, peg::type_list<Part>> {};

template <class Rule, class Part, peg_reading Reading>
struct productions_by_kind<Rule, peg::internal::at<Part>, Reading>
    : peg_productions<peg_form::lookahead, peg::type_list<Part>, peg::empty_list> {};

template <class Rule, class Part, peg_reading Reading>
struct productions_by_kind<Rule, peg::internal::not_at<Part>, Reading>
    : peg_productions<peg_form::lookahead, peg::type_list<Part>, peg::empty_list> {};

#ifdef __cpp_exceptions
template <class Rule, class Part, peg_reading Reading>
struct productions_by_kind<Rule, peg::internal::must<Part>, Reading>
    : peg_productions<peg_form::must, peg::type_list<Part>> {};

template <class Rule, class... Parts>
struct productions_by_kind<Rule, peg::internal::if_must<false, Parts...>, peg_reading::calls>
    : peg_productions<peg_form::plain, typename Rule::rule_t::subs_t> {};

template <class Rule, class... Parts>
struct productions_by_kind<Rule, peg::internal::if_must<true, Parts...>, peg_reading::calls>
    : peg_productions<peg_form::plain, typename Rule::rule_t::subs_t, peg::empty_list> {};
#endif

template <class Rule, peg_reading Reading>
    struct read_peg_rule : productions_by_traits < requires {
    sizeof(Rule);
} ? peg_form::opaque : peg_form::undefined, Rule, Reading>{};

template <class Rule, peg_reading Reading>
    requires requires { typename Rule::rule_t; }
struct read_peg_rule<Rule, Reading> : productions_by_kind<Rule, typename Rule::rule_t, Reading> {};

} // namespace unleft::detail
