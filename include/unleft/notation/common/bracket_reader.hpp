#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/notation/common/reader_job.hpp>

#include <cassert>
#include <string_view>

namespace unleft::detail {

/// Reads alternatives, brackets and the suffixes `? * +`, for EBNF and ANTLR alike. Each bracket becomes a helper
/// rule in the shape that its `role` shows.
///
/// Open brackets lie on a stack of their own, and a helper is written one alternative to a step. So neither depth
/// nor width is bounded by the call stack, or by the work that one constant expression may do.
template <class Scanner>
class bracket_reader : public Scanner {
    struct open_bracket_entry {
        int opener; // its lexeme
        int base;   // the size of `inner_` before it
        int first;  // its first alternative in `inner_`
    };

    /// An alternative in an open bracket.
    struct inner_alternative {
        int start;     // among the pending symbols
        int separator; // the lexeme before it
    };

public:
    using Scanner::build;
    using Scanner::next;
    using Scanner::scan;

    constexpr auto stored(auto& keep) { return keep(static_cast<Scanner&>(*this), open_, inner_, helper_counts_); }

protected:
    /// The rule that is being read, or `none` between rules.
    constexpr symbol_id head() const { return head_; }
    constexpr int depth() const { return open_.size; }

    /// Where the innermost bracket begins among the pending symbols.
    constexpr int start_of_bracket() const { return inner_[open_.back().base].start; }

    constexpr int opener_of_bracket() const { return open_.back().opener; }
    constexpr bool bracket_has_one_alternative() const { return inner_.size - open_.back().first == 1; }

    /// Reading must stand just after the arrow.
    constexpr void begin_rule(const lexeme& name) {
        assert(next != 0 && !is_writing());
        head_ = build.define(name.name, name.where);
        stem_ = none;
        separator_ = next - 1;
    }

    constexpr void end_rule() {
        if (depth() != 0)
            this->refuse(fault::unclosed, scan.lexemes[open_.back().opener], "this `{0}` is never closed",
                         "close it, or write '{0}' for the terminal");
        end_alternative();
        head_ = none;
    }

    /// Gives the rule's current alternative the precedence of `terminal`, as `%prec` does.
    constexpr void set_precedence(symbol_id terminal) { precedence_of_ = terminal; }

    constexpr void read_bar() {
        if (depth() != 0) return begin_inner_alternative(next++);
        end_alternative();
        separator_ = next++;
    }

    /// `group` if the lexeme is no suffix.
    constexpr role suffix_at(int index) const {
        const char sign = this->sign_at(index);
        if (sign == '?') return role::option;
        if (sign == '*') return role::star;
        return sign == '+' ? role::plus : role::group;
    }

    /// Reads the suffix that is next, if there is one.
    constexpr role read_suffix() {
        const role suffix = suffix_at(next);
        if (suffix != role::group) ++next;
        return suffix;
    }

    /// Adds a symbol that was written from the lexeme `first` on, with its suffix.
    constexpr void add_operand(symbol_id symbol, int first, role suffix) {
        if (suffix == role::group) return build.pending.push(symbol);
        const int base = inner_.size;
        begin_inner_alternative(first - 1);
        build.pending.push(symbol);
        begin_helper(suffix, scan.lexemes.data[first].where, base, base);
    }

    constexpr void open_bracket() {
        if (depth() == limits::group_nesting)
            return build.g.problem.report(
                fault::nested_too_deep, this->current().where, "brackets are nested more than {0} deep",
                "give the inner part a rule of its own", {view(decimal(limits::group_nesting))});
        open_.push({next, inner_.size, inner_.size});
        begin_inner_alternative(next++);
    }

    /// Steps over the closing bracket that is next. Returns false if it does not match the one that is open.
    constexpr bool read_closer() {
        const char closer = this->sign_at(next);
        const char opener = depth() == 0 ? '\0' : this->sign_at(open_.back().opener);
        if (opener == '\0' || closer != closer_of(opener)) {
            this->refuse(fault::unexpected_text, this->current(),
                         opener == '\0' ? "this `{0}` closes nothing"
                                        : "this `{0}` does not match the bracket that is open",
                         "correct the brackets, or write '{0}' for the terminal");
            return false;
        }
        ++next;
        return true;
    }

    /// Ends the innermost bracket, whose closer and suffix have been read.
    constexpr void close_bracket(role kind) {
        const auto [opener, base, first] = open_.pop();
        if (kind == role::group && inner_.size - first == 1) {
            inner_.size = base;
        } else if (kind == role::group && fills_outer_bracket(opener)) {
            open_.own();
            open_.back().first = first;
        } else {
            begin_helper(kind, scan.lexemes.data[opener].where, base, first);
        }
    }

    /// While this holds, `write_some` must be called instead of reading on.
    constexpr bool is_writing() const { return helper_ != none; }

    constexpr void write_some() {
        assert(helper_ != none);
        if (cursor_ != inner_.size) {
            write_alternative(helper_);
            if (loop_ != none && loop_ != helper_) write_alternative(loop_);
            ++cursor_;
            return;
        }
        const symbol_id may_be_empty = loop_ == none ? helper_ : loop_;
        if (build.g.symbols.data[may_be_empty].kind != role::group)
            build.end_alternative(may_be_empty, build.pending.size, build.g.symbols.data[helper_].where);
        build.pending.size = inner_.data[base_].start;
        build.pending.push(helper_);
        inner_.size = base_;
        helper_ = none;
    }

    /// The whole text has been scanned, so a name that is new to the table is in use nowhere.
    constexpr symbol_id add_helper(role kind, place where) {
        scan.surcharge += costs::helper_rule;
        if (stem_ == none) choose_stem();
        helper_counts_.own();
        const bool is_bracketed = build.g.names.characters(stem_).data[0] == '<';
        text_buffer name;
        name_id chosen = none;
        for (const int taken = build.g.names.size(); chosen < taken; name.size = 0) {
            name << build.g.names[stem_] << word_for(kind) << ++helper_counts_.data[stem_];
            if (is_bracketed) name << '>';
            chosen = build.g.names.intern(view(name));
        }
        const symbol_id helper = build.define(chosen, where);
        build.g.symbols.data[helper].kind = kind;
        return helper;
    }

private:
    /// A longer head is cut in its helpers' names, or their total size could be quadratic.
    static constexpr int longest_stem = 80; // bytes of a rule's name that its helpers repeat

    static constexpr char closer_of(char opener) {
        if (opener == '(') return ')';
        return opener == '[' ? ']' : '}';
    }

    /// As in `[(a | b)]`, which is `[a | b]`.
    constexpr bool fills_outer_bracket(int opener) const {
        return depth() != 0 && open_.back().opener == opener - 1 &&
               this->sign_at(next) == closer_of(this->sign_at(opener - 1));
    }

    constexpr place place_after(int separator, bool is_empty) const {
        return scan.lexemes.data[is_empty ? separator : separator + 1].where;
    }

    constexpr void end_alternative() {
        build.end_alternative(head_, 0, place_after(separator_, build.pending.size == 0), precedence_of_);
        precedence_of_ = none;
    }

    constexpr void begin_inner_alternative(int separator) { inner_.push({build.pending.size, separator}); }

    constexpr void begin_helper(role kind, place where, int base, int first) {
        helper_ = add_helper(kind, where);
        loop_ = kind == role::star ? helper_ : none;
        if (kind == role::plus) loop_ = add_helper(role::star, where);
        base_ = base;
        cursor_ = first;
    }

    constexpr void write_alternative(symbol_id helper) {
        buffer<item>& pending = build.pending;
        const int top = pending.size;
        const int from = inner_.data[cursor_].start;
        const int size = (cursor_ + 1 == inner_.size ? top : inner_.data[cursor_ + 1].start) - from;
        pending.make_room(size + 2);
        pending.append({.data = pending.data + from, .size = size});
        if (loop_ != none) pending.push(loop_);
        build.end_alternative(helper, top, place_after(inner_.data[cursor_].separator, size == 0));
    }

    static constexpr std::string_view word_for(role kind) {
        if (kind == role::group) return "_group";
        return kind == role::option ? "_opt" : "_rep";
    }

    constexpr void choose_stem() {
        std::string_view name = without_primes(build.g.name(head_));
        if (name.ends_with('>')) name.remove_suffix(1);
        int size = smaller(length(name), longest_stem);
        while (size != length(name) && first_character(part(name, size, length(name))).size == 0) --size;
        text_buffer stem; // a copy, as the table of names may move
        stem << part(name, 0, size);
        stem_ = build.g.names.intern(view(stem));
        if (stem_ >= helper_counts_.size) helper_counts_.resize(stem_ + 1, 0);
    }

    symbol_id head_ = none;
    int separator_ = 0; // the arrow or bar before the rule's current alternative
    symbol_id precedence_of_ = none;

    buffer<open_bracket_entry> open_;
    buffer<inner_alternative> inner_;

    symbol_id helper_ = none; // the one being written
    symbol_id loop_ = none;   // the star that ends each of its alternatives
    int base_ = 0;
    int cursor_ = 0;

    name_id stem_ = none;       // what the names of this rule's helpers begin with
    buffer<int> helper_counts_; // by stem
};

} // namespace unleft::detail
