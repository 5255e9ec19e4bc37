#include <pegtl_parts.hpp>

namespace records {
namespace {

using namespace pegtl_parts;

struct let : peg::keyword<'l', 'e', 't'> {};
struct nil : peg::keyword<'n', 'i', 'l'> {};
struct word : peg::identifier {};
struct name : peg::seq<peg::not_at<peg::sor<let, nil>>, word, spaces> {};
struct inside : peg::star<peg::sor<peg::not_one<'"', '\\'>, peg::seq<peg::one<'\\'>, peg::any>>> {};

template <char C>
struct open : sign<C> {};
template <char C>
struct close : sign<C> {};

struct value;
struct next_value : peg::seq<sign<','>, value> {};
template <char Open, char Close>
struct list : peg::seq<open<Open>, value, peg::star<next_value>, close<Close>> {};
struct suffix : peg::sor<peg::seq<sign<'.'>, name>, list<'(', ')'>> {};
struct value : peg::sor<peg::seq<peg::one<'"'>, inside, sign<'"'>>, peg::seq<digits, spaces>, list<'[', ']'>,
                        peg::seq<nil, spaces>, peg::seq<name, peg::star<suffix>>> {};
struct binding : peg::seq<name, sign<'='>, value> {};
struct statement : peg::seq<let, spaces, binding, sign<';'>> {};
struct nothing_yet : peg::success {};
struct file : peg::seq<nothing_yet, peg::star<statement>> {};

struct push_size {
    template <class Input>
    static void apply(const Input& in, state& s) {
        s.values.push_back(in.size());
    }
};

struct push_zero {
    static void apply0(state& s) { s.values.push_back(0); }
};

struct mix_top {
    static void apply0(state& s) {
        const std::uint64_t right = s.pop();
        s.values.back() = mix(s.values.back(), right);
    }
};

// clang-format off
template <class Rule> struct action : peg::nothing<Rule> {};
template <> struct action<digits> : push_number {};
template <> struct action<word> : push_size {};
template <> struct action<inside> : push_size {};
template <> struct action<nil> : push_zero {};
template <> struct action<nothing_yet> : push_zero {};
template <char C> struct action<open<C>> : go_in {};
template <char C> struct action<close<C>> : go_out {};
template <> struct action<next_value> : mix_top {};
template <> struct action<suffix> : mix_top {};
template <> struct action<binding> : mix_top {};
template <> struct action<statement> : mix_top {};
// clang-format on

} // namespace

bool by_pegtl(std::string_view text, std::uint64_t& value) {
    return run<file, action>(text, value);
}

} // namespace records
