#pragma once

#include <unleft/ext/pegtl/blanks.hpp>
#include <unleft/ext/pegtl/hooks.hpp>
#include <unleft/ext/pegtl/versions.hpp>

#include <type_traits>

// A *plain* leaf is made only of PEGTL's own rules for bytes, strings, sequences, choices and repetitions. With its
// actions off it cannot throw or have effects, so nobody can tell whether it has been run.
namespace unleft::detail {

template <template <class...> class Control>
inline constexpr bool is_normal_control = false;
template <>
inline constexpr bool is_normal_control<peg::normal> = true;

struct peg_rule_facts {
    bool is_plain = false;
    bool is_nullable = false;
    bool acts = false;
    bool parts_act = false;
    set_word first[256 / bits_per_word] = {}; // the bytes that a match can begin with

    constexpr bool is_idle() const { return is_plain && !acts && !parts_act; }

    constexpr void add_first(unsigned char byte) { first[byte / bits_per_word] |= bit_for(byte); }

    constexpr void add_part(const peg_rule_facts& part, bool can_come_first) {
        is_plain = is_plain && part.is_plain;
        parts_act = parts_act || part.acts || part.parts_act;
        for (int word = 0; word != 256 / bits_per_word && can_come_first; ++word) first[word] |= part.first[word];
    }
};

enum class peg_shape : unsigned char { unknown, sequence, choice, optional, lookahead };

template <class Rule>
inline constexpr peg_shape shape_of_peg_rule = peg_shape::unknown;
template <class... Rules>
inline constexpr peg_shape shape_of_peg_rule<peg::internal::seq<Rules...>> = peg_shape::sequence;
template <class... Rules>
inline constexpr peg_shape shape_of_peg_rule<peg::internal::sor<Rules...>> = peg_shape::choice;
template <class Rule>
inline constexpr peg_shape shape_of_peg_rule<peg::internal::plus<Rule>> = peg_shape::sequence;
template <class Rule>
inline constexpr peg_shape shape_of_peg_rule<peg::internal::star<Rule>> = peg_shape::optional;
template <class Rule>
inline constexpr peg_shape shape_of_peg_rule<peg::internal::opt<Rule>> = peg_shape::optional;
template <class Rule>
inline constexpr peg_shape shape_of_peg_rule<peg::internal::at<Rule>> = peg_shape::lookahead;
template <class Rule>
inline constexpr peg_shape shape_of_peg_rule<peg::internal::not_at<Rule>> = peg_shape::lookahead;
template <class Rule>
inline constexpr peg_shape shape_of_peg_rule<peg_blanks<Rule>> = peg_shape::optional;
template <auto Least, auto Most, class Rule>
inline constexpr peg_shape shape_of_peg_rule<peg::internal::rep_min_max<Least, Most, Rule>> =
    Least == 0 ? peg_shape::optional : peg_shape::sequence;

template <class Rule>
inline constexpr int first_of_peg_string = none;
template <char First, char... Rest>
inline constexpr int first_of_peg_string<peg_string<First, Rest...>> = static_cast<unsigned char>(First);

/// `one`, `range`, `ranges` and their opposites.
template <class Rule>
concept peg_byte_test = std::is_same_v<typename Rule::peek_t, peg::internal::peek_char> &&
                        requires { typename std::bool_constant<Rule::test('a')>; };

template <auto Function>
struct function_identity;

template <peg::apply_mode Apply, template <class...> class Action, class Input, class... States>
class peg_rule_reader {
    /// A rule may be recursive.
    static constexpr int most_levels = 8;

    /// A rule that derives from one of PEGTL's has its `rule_t`, but may hide its `match`.
    template <class Rule, class Base = typename Rule::rule_t>
    static constexpr bool inherits_match = requires {
        requires std::is_same_v<function_identity<&Rule::template match<Input>>,
                                function_identity<&Base::template match<Input>>>;
    } || requires {
        requires std::is_same_v<
            function_identity<&Rule::template match<without_actions, caller_rewinds, Action, peg::normal, Input>>,
            function_identity<&Base::template match<without_actions, caller_rewinds, Action, peg::normal, Input>>>;
    };

    template <class Base>
    static constexpr bool is_known =
        shape_of_peg_rule<Base> != peg_shape::unknown || first_of_peg_string<Base> != none || peg_byte_test<Base>;

    template <int Level, class... Parts>
    static constexpr peg_rule_facts of_parts(peg_shape shape, peg::type_list<Parts...> /*parts*/) {
        peg_rule_facts whole{.is_plain = true, .is_nullable = shape != peg_shape::choice};
        for (const peg_rule_facts& part : {facts<Parts, Level + 1>...}) {
            whole.add_part(part, shape == peg_shape::choice || (whole.is_nullable && shape != peg_shape::lookahead));
            if (shape == peg_shape::sequence) whole.is_nullable = whole.is_nullable && part.is_nullable;
            if (shape == peg_shape::choice) whole.is_nullable = whole.is_nullable || part.is_nullable;
        }
        return whole;
    }

    template <class Base, int Level>
    static constexpr peg_rule_facts of_base() {
        peg_rule_facts found{.is_plain = true};
        if constexpr (shape_of_peg_rule<Base> != peg_shape::unknown)
            found = of_parts<Level>(shape_of_peg_rule<Base>, typename Base::subs_t{});
        else if constexpr (first_of_peg_string<Base> != none)
            found.add_first(first_of_peg_string<Base>);
        else
            for (int byte = 0; byte != 256; ++byte)
                if (Base::test(static_cast<char>(byte))) found.add_first(static_cast<unsigned char>(byte));
        return found;
    }

    template <class Rule, int Level>
    static constexpr peg_rule_facts read() {
        if constexpr (Level != most_levels && requires { requires is_known<typename Rule::rule_t>; }) {
            using hooks = peg_hooks<Rule, Apply, Action, peg::normal, Input, States...>;
            if constexpr (!hooks::has_match && inherits_match<Rule>) {
                peg_rule_facts found = of_base<typename Rule::rule_t, Level>();
                found.acts = hooks::does_something;
                return found;
            }
        }
        return {};
    }

public:
    /// With PEGTL's normal Control.
    template <class Rule, int Level = 0>
    static constexpr peg_rule_facts facts = read<Rule, Level>();
};

} // namespace unleft::detail
