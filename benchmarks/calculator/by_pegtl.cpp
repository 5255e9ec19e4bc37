#include <pegtl_parts.hpp>

namespace calculator {
namespace {

using namespace pegtl_parts;

struct sum;
struct open : sign<'('> {};
struct close : sign<')'> {};
struct factor : peg::sor<peg::seq<digits, spaces>, peg::seq<open, sum, close>> {};
struct times : peg::seq<sign<'*'>, factor> {};
struct product : peg::seq<factor, peg::star<times>> {};
struct plus : peg::seq<sign<'+'>, product> {};
struct minus : peg::seq<sign<'-'>, product> {};
struct sum : peg::seq<product, peg::star<peg::sor<plus, minus>>> {};

template <class Rule>
struct action : peg::nothing<Rule> {};
template <>
struct action<digits> : push_number {};
template <>
struct action<open> : go_in {};
template <>
struct action<close> : go_out {};

template <>
struct action<times> {
    static void apply0(state& s) {
        const std::uint64_t right = s.pop();
        s.values.back() *= right;
    }
};

template <>
struct action<plus> {
    static void apply0(state& s) {
        const std::uint64_t right = s.pop();
        s.values.back() += right;
    }
};

template <>
struct action<minus> {
    static void apply0(state& s) {
        const std::uint64_t right = s.pop();
        s.values.back() -= right;
    }
};

} // namespace

bool by_pegtl(std::string_view text, std::uint64_t& value) {
    return run<sum, action>(text, value);
}

} // namespace calculator
