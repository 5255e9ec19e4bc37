#pragma once

#include <tao/pegtl.hpp>

#include <unleft/support/fixed_string.hpp>

#include <cstddef>
#include <utility>

// Lua 5.4. `var`, `prefixexp`, `functioncall` and `exp` have the alternatives of its manual, in the manual's order.
namespace unleft::test::lua {

namespace peg = tao::pegtl;
using peg::one, peg::opt, peg::plus, peg::seq, peg::sor, peg::star;

// Not `raw_string`: in PEGTL 4.0.1 it cannot be included beside `parse_tree`.
template <unsigned Level>
struct long_bracket : seq<one<'['>, peg::rep<Level, one<'='>>, one<'['>,
                          peg::until<seq<one<']'>, peg::rep<Level, one<'='>>, one<']'>>>> {};
struct long_text : sor<long_bracket<0>, long_bracket<1>, long_bracket<2>> {};
struct comment : seq<peg::two<'-'>, sor<long_text, peg::until<peg::eolf>>> {};
struct blanks : star<sor<peg::space, comment>> {};

template <fixed_string Text, std::size_t... Index>
peg::string<Text.chars[Index]...> spelled(std::index_sequence<Index...>);
template <fixed_string Text>
using spelling = decltype(spelled<Text>(std::make_index_sequence<Text.view().size()>{}));

template <fixed_string... Texts>
struct sign : seq<sor<spelling<Texts>...>, blanks> {};
template <fixed_string... Texts>
struct word : seq<sor<seq<spelling<Texts>, peg::not_at<peg::identifier_other>>...>, blanks> {};

struct keyword : word<"and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in",
                      "local", "nil", "not", "or", "repeat", "return", "then", "true", "until", "while"> {};
struct name : seq<peg::not_at<keyword>, peg::identifier, blanks> {};
struct numeral : seq<opt<one<'.'>>, peg::digit,
                     star<sor<seq<one<'e', 'E', 'p', 'P'>, one<'+', '-'>>, peg::alnum, one<'.'>>>, blanks> {};

template <char Quote>
struct quoted : seq<one<Quote>, peg::until<one<Quote>, sor<seq<one<'\\'>, peg::any>, peg::not_one<'\n'>>>> {};
struct literal : seq<sor<quoted<'"'>, quoted<'\''>, long_text>, blanks> {};
struct equals : seq<one<'='>, peg::not_at<one<'='>>, blanks> {};

struct block;
struct exp;
struct prefixexp;

struct explist : peg::list<exp, sign<",">> {};
struct namelist : peg::list<name, sign<",">> {};
struct field : sor<seq<sign<"[">, exp, sign<"]">, equals, exp>, seq<name, equals, exp>, exp> {};
struct table : seq<sign<"{">, opt<peg::list_tail<field, sign<",", ";">>>, sign<"}">> {};
struct parlist : sor<seq<namelist, opt<sign<",">, sign<"...">>>, sign<"...">> {};
struct funcbody : seq<sign<"(">, opt<parlist>, sign<")">, block, word<"end">> {};
struct args : sor<seq<sign<"(">, opt<explist>, sign<")">>, table, literal> {};

struct var : sor<name, seq<prefixexp, sign<"[">, exp, sign<"]">>, seq<prefixexp, sign<".">, name>> {};
struct functioncall : sor<seq<prefixexp, args>, seq<prefixexp, sign<":">, name, args>> {};
struct prefixexp : sor<var, functioncall, seq<sign<"(">, exp, sign<")">>> {};

struct binop
    : sor<sign<"//", ">>", "<<", "..", "<=", ">=", "==", "~=", "+", "-", "*", "/", "^", "%", "&", "~", "|", "<", ">">,
          word<"and", "or">> {};
struct unop : sor<sign<"-", "#", "~">, word<"not">> {};
struct exp : sor<word<"nil", "false", "true">, numeral, literal, sign<"...">, seq<word<"function">, funcbody>,
                 prefixexp, table, seq<exp, binop, exp>, seq<unop, exp>> {};

struct body : seq<word<"do">, block, word<"end">> {};
struct branch : seq<exp, word<"then">, block> {};
struct attname : seq<name, opt<sign<"<">, name, sign<">">>> {};
struct stat : sor<sign<";">, seq<peg::list<var, sign<",">>, equals, explist>, functioncall,
                  seq<sign<"::">, name, sign<"::">>, word<"break">, seq<word<"goto">, name>, body,
                  seq<word<"while">, exp, body>, seq<word<"repeat">, block, word<"until">, exp>,
                  seq<word<"if">, branch, star<word<"elseif">, branch>, opt<word<"else">, block>, word<"end">>,
                  seq<word<"for">, name, equals, exp, sign<",">, exp, opt<sign<",">, exp>, body>,
                  seq<word<"for">, namelist, word<"in">, explist, body>,
                  seq<word<"function">, peg::list<name, sign<".">>, opt<sign<":">, name>, funcbody>,
                  seq<word<"local">, word<"function">, name, funcbody>,
                  seq<word<"local">, peg::list<attname, sign<",">>, opt<equals, explist>>> {};
struct block : seq<star<stat>, opt<word<"return">, opt<explist>, opt<sign<";">>>> {};
struct chunk : seq<blanks, block, peg::eof> {};

} // namespace unleft::test::lua
