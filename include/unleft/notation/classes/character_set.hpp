#pragma once

#include <unleft/notation/classes/unicode_properties.hpp>
#include <unleft/support/characters.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

/// A set of code points, as the bounds of its ranges.
template <class Unicode = unicode_properties<>>
class character_set {
public:
    buffer<code_point> bounds;

    constexpr bool contains(code_point code) const { return rank_among(bounds.all(), code) % 2 != 0; }

    constexpr bool intersects(const character_set& other) const {
        for (int at = 0; at != other.bounds.size; at += 2)
            if (const int rank = uniform_rank(other.bounds[at], other.bounds[at + 1] - 1); rank % 2 != 0) return true;
        return false;
    }

    /// Both ends are members.
    constexpr void add(code_point first, code_point last) {
        const code_point range[] = {first, last + 1};
        if (bounds.empty() || first > bounds.back())
            bounds.append({.data = range, .size = 2});
        else
            add({.data = range, .size = 2});
    }

    constexpr void add(slice<code_point> other) {
        buffer<code_point> merged;
        for (int ours = 0, theirs = 0; ours != bounds.size || theirs != other.size;) {
            const bool takes_ours =
                theirs == other.size || (ours != bounds.size && bounds.data[ours] < other.data[theirs]);
            const code_point* const range = takes_ours ? bounds.data + ours : other.data + theirs;
            (takes_ours ? ours : theirs) += 2;
            if (merged.size == 0 || range[0] > merged.data[merged.size - 1])
                merged.append({.data = range, .size = 2});
            else if (range[1] > merged.data[merged.size - 1])
                merged.data[merged.size - 1] = range[1];
        }
        bounds = std::move(merged);
    }

    constexpr void invert() {
        const bool has_first = !bounds.empty() && bounds[0] == 0;
        const bool has_last = !bounds.empty() && bounds.back() == end_of_text;
        buffer<code_point> others;
        if (!has_first) others.push(0);
        others.append(bounds.part(has_first ? 1 : 0, bounds.size - (has_last ? 1 : 0)));
        if (!has_last) others.push(end_of_text);
        bounds = std::move(others);
    }

    /// Adds each letter's other case.
    constexpr void fold_case() {
        const bool is_ascii = bounds.empty() || bounds.back() <= 0x80;
        character_set others;
        for (int index = 0; index != (is_ascii ? 1 : Unicode::case_run_count); ++index) {
            const case_run run = Unicode::case_run_at(index);
            const int capitals = uniform_rank(run.first, run.last);
            const int smalls = uniform_rank(run.first + run.distance, run.last + run.distance);
            if (capitals != none && smalls != none && capitals % 2 == smalls % 2) continue;
            for (code_point capital = run.first; capital <= run.last; capital += run.stride) {
                const code_point small = capital + run.distance;
                if (const bool has_capital = contains(capital); has_capital != contains(small))
                    others.add(has_capital ? small : capital, has_capital ? small : capital);
            }
        }
        add(others.bounds.all());
    }

    static constexpr character_set of_character(code_point code, bool in_both_cases) {
        character_set one;
        one.add(code, code);
        if (in_both_cases) one.add(other_case(code), other_case(code));
        return one;
    }

    /// The code point itself if it has no other case.
    static constexpr code_point other_case(code_point code) {
        if (code < 0x80) return (code | 0x20) >= 'a' && (code | 0x20) <= 'z' ? code ^ 0x20 : code;
        for (int index = 1; index != Unicode::case_run_count; ++index) {
            const case_run run = Unicode::case_run_at(index);
            for (const code_point capital : {code, code - run.distance})
                if (capital >= run.first && capital <= run.last && (capital - run.first) % run.stride == 0)
                    return capital == code ? code + run.distance : capital;
        }
        return code;
    }

    /// The members of a Unicode property such as `Lu` or `Script=Greek`. It is empty if there is no such.
    static constexpr character_set of_property(std::string_view name) {
        const int property = property_named(view(key_of(name)));
        character_set members;
        if (property == none) return members;
        const char* const end = Unicode::distances + Unicode::starts[property + 1];
        code_point code = 0;
        for (const char* digit = Unicode::distances + Unicode::starts[property]; digit != end; ++digit) {
            int distance = 0;
            for (; *digit <= 'Z'; ++digit) distance = 26 * (distance + (*digit - 'A'));
            members.bounds.push(code += distance + (*digit - 'a'));
        }
        return members;
    }

private:
    /// `none` if a bound lies within the range.
    constexpr int uniform_rank(code_point first, code_point last) const {
        const int rank = rank_among(bounds.all(), first);
        return rank == bounds.size || bounds.data[rank] > last ? rank : none;
    }

    /// As Unicode advises, case, spaces, hyphens and underscores do not count.
    static constexpr text_buffer key_of(std::string_view name) {
        text_buffer key;
        for (const char c : name) {
            if (detail::contains(" -_", c)) continue;
            key << (c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c);
            if (c != '=') continue;
            if (is_one_of(view(key), {"generalcategory=", "gc=", "script=", "sc="})) key.size = 0;
            if (is_one_of(view(key), {"block=", "blk="})) key = filled_in("in", {});
            if (view(key) == "graphemeclusterbreak=") key = filled_in("gcb=", {});
        }
        return key;
    }

    /// A space follows each of the `names`.
    /// Its number, or `none`.
    static constexpr int property_named(std::string_view key) {
        const char* const wanted = key.data();
        const int size = length(key);
        int property = 0;
        for (const char* name = Unicode::names; *name != '\0'; ++name) {
            int at = 0;
            while (at != size && name[at] == wanted[at] && name[at] != ' ') ++at;
            if (at == size && name[at] == ' ') return property;
            while (*name != ' ') ++name;
            if (name[1] == ';') {
                ++name;
                ++property;
            }
        }
        return none;
    }
};

} // namespace unleft::detail
