#include <helpers/command.hpp>
#include <helpers/grammars.hpp>

#include <doctest/doctest.h>

#include <string>
#include <string_view>

namespace unleft::test {
namespace {

template <class Unit>
std::string bytes_of(const Unit* text, bool is_big_endian = false) {
    std::string bytes;
    for (const Unit unit : std::basic_string_view(text))
        for (std::size_t at = 0; at != sizeof(Unit); ++at)
            bytes += static_cast<char>(unit >> (8 * (is_big_endian ? sizeof(Unit) - 1 - at : at)));
    return bytes;
}

void check_not_text(const process_result& result, const std::string& place) {
    CHECK(result.status == 2);
    CHECK(result.out.empty());
    CHECK(result.err == holds(place + ": error: this is not text"));
    CHECK(result.err == holds("--encoding"));
}

struct word_lists : scratch_folder {
    word_lists() { write("g.g4", "s : W+ ;\nW : ~[ \\n#\\u0000]+ ;\nC : ('#' ~'\\n'* | [ \\n]) -> skip ;"); }

    process_result parse(const std::string& flags, std::string_view text) const {
        write("in.txt", text);
        return run_unleft(*this, "parse g.g4 in.txt " + flags);
    }
};

TEST_CASE("a byte-order mark says the encoding, whatever the flag says") {
    const std::string expected = "café -> café '𝑥' | ε\n";
    for (const bool is_big_endian : {false, true}) {
        CHECK(run_unleft("print -", bytes_of(u"\uFEFFcafé → café ‘𝑥’ | ε\r\n", is_big_endian)).out == expected);
        CHECK(run_unleft("print -", bytes_of(U"\uFEFFcafé → café ‘𝑥’ | ε\r\n", is_big_endian)).out == expected);
    }
    CHECK(run_unleft("print - --encoding latin1", "\uFEFF" + expected).out == expected);
}

TEST_CASE("a grammar in any other encoding is refused, and opens with the flag") {
    struct file {
        std::string encoding, bytes, place, text;
    };
    for (const auto& [encoding, bytes, place, text] :
         {file{"windows-1252", "caf\xE9\xA0-> caf\xE9 \x91\xD7\x92 | \x93\x80\x94\r\n", ":1:4",
               "café -> café '×' | '€'\n"},
          file{"latin-1", "a -> b\nb -> '\xE9'", ":2:7", "a -> b\nb -> 'é'\n"},
          file{"windows-1251", "\xF0\xFF\xE4 -> \xF0\xFF\xE4 + \xFF | \xFF", ":1:1", "ряд -> ряд + я | я\n"},
          file{"shift_jis", "a -> '\x95\x5C'", ":1:7", "a -> '表'\n"},
          file{"utf-16le", bytes_of(u"a → é | ε"), ":1:2", "a -> é | ε\n"},
          file{"UTF-16BE", bytes_of(u"a → é | ε", true), ":1:1", "a -> é | ε\n"}}) {
        check_not_text(run_unleft("print -", bytes), place);
        CHECK(run_unleft("print - --encoding " + encoding, bytes).out == text);
    }
    check_not_text(run_unleft("print - --notation gbnf", "root ::= [a\xE9]"), ":1:12");
    check_not_text(run_unleft("print - --notation antlr", "s : A ; A : [a-\xE9] ;"), ":1:16");
    check_not_text(run_unleft("print - --notation antlr", "s : A ; A : 'a' | '\xE9' ;"), ":1:20");
    check_not_text(run_unleft("print -", "s -> a\n%pattern a /\xE9/"), ":2:13");
}

TEST_CASE("bytes that the encoding does not have are refused at their place") {
    check_not_text(run_unleft("print -", "A -> ε\nB -> \xE9"), "<stdin>:2:6");
    check_not_text(run_unleft("print -", bytes_of(u"\uFEFFA -> a \xD800 b")), "<stdin>:1:8");
    check_not_text(run_unleft("print -", bytes_of(u"\uFEFFA -> a") + 'b'), "<stdin>:1:7");
    CHECK(run_unleft("print - --encoding ascii", "A -> \xE9").err == holds(":1:6: error: this is not text in ascii"));
}

TEST_CASE("an encoding must exist, and must say the order of bytes") {
    CHECK(run_unleft("print - --encoding klingon", "a -> b").err == holds("there is no encoding `klingon`"));
    CHECK(run_unleft("print - --encoding ''", "a -> b").status == 2);
    CHECK(run_unleft("print - --encoding utf-16", bytes_of(u"a -> b")).err == holds("utf-16le or utf-16be"));
    CHECK(run_unleft("print - --encoding utf-16", bytes_of(u"\uFEFFa -> b")).out == "a -> b\n");
}

TEST_CASE("a file that is written back keeps its encoding, and every byte of its comments and actions") {
    const auto rewritten = [](const std::string& flags, const std::string& bytes) {
        return run_unleft("rewrite - --notation antlr --to antlr --loops " + flags, bytes).out;
    };
    CHECK(rewritten("", "a : a B | C ; // \xE9\xFF\nd : a {\xE9} ;") == "a : C B* ; // \xE9\xFF\nd : a {\xE9} ;");
    CHECK(rewritten("--encoding windows-1252", "a : a '\xE9' | C ; // \x80\x81") == "a : C '\xE9'* ; // \x80\x81");
    CHECK(rewritten("--encoding ascii", "a : a B | C ; // \x80\xFF.") == "a : C B* ; // \x80\xFF.");
    CHECK(rewritten("", bytes_of(u"\uFEFFa : a 'é' | C ; // \xD800.")) == bytes_of(u"\uFEFFa : C 'é'* ; // \xD800."));
    CHECK(rewritten("", bytes_of(U"\uFEFFa : a '𝑥' | C ;", true)) == bytes_of(U"\uFEFFa : C '𝑥'* ;", true));
}

TEST_CASE_FIXTURE(word_lists, "an input is decoded as a grammar is") {
    check_not_text(parse("--format json", "a\ncaf\xE9"), "in.txt:2:4");
    CHECK(parse("--format json --encoding latin1", "caf\xE9").out == holds(R"("text":"café","begin":0,"end":5)"));
    CHECK(parse("", bytes_of(U"\uFEFFé 𝑥")).out == "(s é 𝑥)\n");
    CHECK(parse("", bytes_of(u"ab")).err == holds("--encoding utf-16le"));
    CHECK(parse("--input-encoding utf-16le", bytes_of(u"é b")).out == "(s é b)\n");

    write("g.g4", "s : W+ ;\nW : [a-z]+ ;");
    check_not_text(parse("--recover", "caf\xE9"), "in.txt:1:4");
}

TEST_CASE_FIXTURE(word_lists, "what a grammar skips in an input may hold any bytes") {
    CHECK(parse("", "a #\xE9\nb #\xFF").out == "(s a b)\n");
    check_not_text(parse("", "a #\xE9\nb\xFF"), "in.txt:2:2");
}

TEST_CASE_FIXTURE(word_lists, "sentences of terminals are decoded too") {
    write("g.bnf", "s -> s é | b");
    CHECK(run_unleft(*this, "parse g.bnf", bytes_of(u"\uFEFFb é\r\nb\r\n")).out == "(s (s b) é)\n(s b)\n");
    CHECK(run_unleft(*this, "parse g.bnf --input-encoding latin1", "b \xE9").out == "(s (s b) é)\n");
    check_not_text(run_unleft(*this, "parse g.bnf", "b \xE9"), "<stdin>:1:3");
}

TEST_CASE_FIXTURE(word_lists, "a byte-order mark in an input takes no column") {
    write("g.g4", "e : e '+' N | N ;\nN : [0-9] ;");
    CHECK(parse("", "\uFEFF1++").err == holds("in.txt:1:3: error: expected N, found +\n    1++\n      ^\n"));
    CHECK(parse("--format tokens", "\uFEFF1+2").out == "1:1 N \"1\"\n1:2 + \"+\"\n1:3 N \"2\"\n");
}

} // namespace
} // namespace unleft::test
