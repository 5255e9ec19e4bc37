#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/notation/plain/spelling.hpp>
#include <unleft/parse/derivation/recorded_derivation.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/parse/results/child_iterator.hpp>
#include <unleft/support/buffer.hpp>

#include <cassert>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

namespace unleft {
namespace detail {

template <class Lexer>
class tree_builder;

/// What a terminal's node has in place of a production.
enum class terminal_mark : signed char { read = -1, inserted = -2, error = -3, skipped = -4 };

} // namespace detail

/// A derivation of the grammar as written, without the helper rules of EBNF. Its nodes lie in flat arrays, so no tree
/// is too deep to copy, print or destroy. It holds no reference to the input.
class tree {
public:
    /// A range of its children. Valid for as long as its tree is neither moved nor destroyed.
    class node {
    public:
        constexpr bool is_terminal() const { return entry().is_token(); }

        /// Whether recovery has put this terminal in, which also holds for yacc's `error`; or has left it out.
        constexpr bool is_inserted() const {
            return is(detail::terminal_mark::inserted) || is(detail::terminal_mark::error);
        }
        constexpr bool is_skipped() const { return is(detail::terminal_mark::skipped); }

        /// Of the rule or the terminal, as the grammar has it.
        constexpr std::string_view name() const { return tree_->derivation_.name_of(index_); }

        /// What a terminal matched; empty for a rule, and for a token that has no text.
        constexpr std::string_view text() const { return is_terminal() && !is_inserted() ? shown() : ""; }

        constexpr source_range range() const { return entry().range; }

        constexpr std::size_t size() const { return is_terminal() ? 0 : static_cast<std::size_t>(entry().count); }
        constexpr bool empty() const { return size() == 0; }
        constexpr node operator[](std::size_t index) const {
            assert(index < size() && "the node has no such child");
            return {tree_, tree_->derivation_.children_of(index_)[static_cast<int>(index)]};
        }

        // Templates, so that only a program that calls them pays for the iterator.
        template <class Node = node>
        constexpr detail::child_iterator<Node> begin() const {
            return {*this, 0};
        }
        template <class Node = node>
        constexpr detail::child_iterator<Node> end() const {
            return {*this, static_cast<std::ptrdiff_t>(size())};
        }

    private:
        friend tree;
        friend detail::child_iterator<node>;
        constexpr node(const tree* owner, int index) : tree_(owner), index_(index) {}
        constexpr const detail::derivation_node& entry() const { return tree_->derivation_.nodes[index_]; }
        constexpr bool is(detail::terminal_mark mark) const { return entry().production == static_cast<int>(mark); }
        constexpr std::string_view shown() const {
            return detail::part(view(tree_->text_), entry().first, entry().first + entry().count);
        }

        const tree* tree_;
        int index_;
    };

    constexpr node root() const { return {this, derivation_.root()}; }

    /// `(E (E (T 1)) + (T 2))`. A terminal is quoted if it holds a bracket, a quote or a space, and one
    /// without text shows its name. Recovery's changes show as `<missing ;>` and `<skipped x>`.
    template <class String = std::string>
    constexpr String to_string() const {
        const detail::text_buffer text = printed();
        return String(text.data, static_cast<std::size_t>(text.size));
    }

    template <class Traits>
    friend std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, const tree& printing) {
        return out << view(printing.printed());
    }

private:
    template <class Lexer>
    friend class detail::tree_builder;

    constexpr explicit tree(const detail::program& p) : derivation_(p) {}

    static constexpr void write_terminal(detail::text_buffer& out, std::string_view text) {
        bool needs_quotes = text.empty();
        for (const char c : text)
            needs_quotes = needs_quotes || static_cast<unsigned char>(c) <= ' ' || detail::contains("()[]{}'\"", c);
        if (needs_quotes)
            detail::write_quoted(out, text);
        else
            out << text;
    }

    constexpr detail::text_buffer printed() const {
        constexpr int close = detail::none;
        detail::text_buffer out;
        for (detail::buffer<int> pending(1, derivation_.root()); !pending.empty();) {
            const int index = pending.pop();
            if (index == close) {
                out << ')';
                continue;
            }
            if (!out.empty()) out << ' ';
            const node next(this, index);
            if (next.is_terminal()) {
                const bool is_marked = next.is_skipped() || next.is(detail::terminal_mark::inserted);
                if (is_marked) out << (next.is_skipped() ? "<skipped " : "<missing ");
                write_terminal(out, next.shown().empty() ? next.name() : next.shown());
                if (is_marked) out << '>';
                continue;
            }
            out << '(' << next.name();
            pending.push(close);
            const detail::slice<int> children = derivation_.children_of(index);
            for (int child = children.size - 1; child >= 0; --child) pending.push(children[child]);
        }
        return out;
    }

    detail::recorded_derivation derivation_;
    detail::text_buffer text_;
};

namespace detail {

/// The sink that makes a tree. `Lexer::text_of(kind, range)` gives a token's text. It fails past a limit.
template <class Lexer>
class tree_builder {
public:
    constexpr tree_builder(const program& p, const Lexer& lexer) : p_(p), lexer_(lexer), tree_(p) {}

    /// About how many nodes there will be.
    constexpr void expect(long long nodes) {
        if (nodes <= limits::tree_nodes) tree_.derivation_.make_room(static_cast<int>(nodes));
    }

    constexpr bool shift(token_kind kind, source_range range) {
        starts_.push(orphan_count());
        return add_token(kind, range, terminal_mark::read);
    }

    constexpr bool reduce(int production, int skipped, source_range range) {
        const int count = p_.child_count(production);
        const int first = count == 0 ? orphan_count() : starts_[starts_.size - count];
        if (skipped != 0)
            put_skipped_first(tree_.derivation_.orphans, orphan_count() - first,
                              orphan_count() - starts_[starts_.size - skipped]);
        starts_.size -= count;
        starts_.push(first);
        return add_parent(production, first, range);
    }

    // Recovery adds nodes by these calls, because not all of its terminals belong to a production.

    constexpr int orphan_count() const { return tree_.derivation_.orphans.size; }

    constexpr bool add_token(token_kind kind, source_range range, terminal_mark mark) {
        if constexpr (requires { Lexer::counts_tokens; }) {
            const auto add = [&](std::string_view text) { return add_terminal(kind, range, mark, text); };
            return kind == end_token ? add(p_.name(p_.terminal[kind])) : lexer_.with_text(range.begin, add);
        } else {
            return add_terminal(kind, range, mark,
                                kind == end_token ? p_.name(p_.terminal[kind]) : lexer_.text_of(kind, range));
        }
    }

    constexpr bool add_terminal(token_kind kind, source_range range, terminal_mark mark, std::string_view text) {
        if (text.size() > static_cast<std::size_t>(limits::tree_text_size - tree_.text_.size)) return false;
        const int first = tree_.text_.size;
        tree_.text_ << text;
        return tree_.derivation_.add({range, kind, static_cast<int>(mark), first, length(text)});
    }

    /// Its children are the orphans from `first` on.
    constexpr bool add_parent(int production, int first, source_range range) {
        if (p_.is_bracket[p_.head[production]] != 0) return true; // its children wait for the rule around it
        return tree_.derivation_.add_parent(production, first, range);
    }

    constexpr tree take() {
        assert(orphan_count() == 1 && "only the root has no parent");
        tree_.derivation_.orphans = {};
        return std::move(tree_);
    }

private:
    const program& p_;
    const Lexer& lexer_;
    tree tree_;
    buffer<int> starts_; // for each symbol that waits for its parent, its first orphan
};

} // namespace detail
} // namespace unleft

// A node's iterators outlive it, so `std::ranges::find_if(found.root(), …)` gives one.
template <>
inline constexpr bool std::ranges::enable_borrowed_range<unleft::tree::node> = true;
template <>
inline constexpr bool std::ranges::enable_view<unleft::tree::node> = true;
