#pragma once

#include <unleft/grammar/diagnostic.hpp>
#include <unleft/meta/constant.hpp>
#include <unleft/meta/fault_messages.hpp>
#include <unleft/meta/shown_text.hpp>
#include <unleft/notation/common/report.hpp>
#include <unleft/support/fixed_string.hpp>

#include <cstddef>
#include <string_view>
#include <utility>

// Turns a diagnostic into one compile error.
namespace unleft::detail {

/// The name with this index, or `...` in place of those that would make the error too long. Empty after the last.
constexpr text_buffer name_to_show(const diagnostic& problem, std::size_t index) {
    constexpr int always_shown = 4;
    constexpr int around_a_name = 32; // what the compiler prints with it
    std::string_view rest = view(problem.names);
    constexpr int longest_first_name = 80;                   // it is the culprit; the others get half as much
    constexpr int longest_of_all_names = longest_shown + 60; // as the compiler prints them
    for (int count = 0, printed = 0; !rest.empty(); ++count) {
        int end = 0;
        while (rest[static_cast<std::size_t>(end)] != '\n') ++end;
        const std::string_view name = part(rest, 0, end);
        if (problem.kind == fault::ll1_conflict && count == always_shown) // the input that leads to it
            return legible(index == 0 ? name : "", longest_shown / 2);
        text_buffer text =
            legible(name == "ε" ? "%empty" : name, count == 0 ? longest_first_name : longest_first_name / 2);
        if (text.empty()) text << ' ';
        printed += text.size + around_a_name;
        if (count >= always_shown && printed > longest_of_all_names) return filled_in(index == 0 ? "..." : "", {});
        if (index-- == 0) return text;
        rest = part(rest, end + 1, length(rest));
    }
    return {};
}

constexpr std::size_t count_names_to_show(const diagnostic& problem) {
    std::size_t count = 0;
    while (!name_to_show(problem, count).empty()) ++count;
    return count;
}

/// `Report::problem` is the diagnostic, and `Report::text` the text that it is about.
template <class Report, std::size_t Index>
struct name_in_error {
    static constexpr text_buffer text() { return name_to_show(Report::problem, Index); }
};

template <class Report, std::size_t... Index>
auto error_with_names(std::index_sequence<Index...>) ->
    typename error_for<Report::problem.kind>::template type<line<Report::problem.where.line>,
                                                            shown<name_in_error<Report, Index>>...>*;

template <class Report>
struct message_in_error {
    static constexpr text_buffer text() { return rendered(Report::problem, "grammar", Report::text); }
};

struct no_error {};

/// `type` is a class that cannot be instantiated if there is a problem.
template <class Report, fault Kind = Report::problem.kind>
struct error_of {
    using type = std::remove_pointer_t<decltype(error_with_names<Report>(
        std::make_index_sequence<count_names_to_show(Report::problem)>{}))>;
};

template <class Report>
struct error_of<Report, fault::no_fault> {
    using type = no_error;
};

#if __cplusplus > 202302L && __cpp_static_assert >= 202306L
template <fixed_string Message>
struct computed_error {
    static_assert(false, Message.view());
};

template <class Report, fault Kind>
    requires(Kind != fault::no_fault && Kind != fault::too_much_work && Kind != fault::failed_evaluation)
struct error_of<Report, Kind> {
    using type = computed_error<text_constant<message_in_error<Report>>>;
};
#endif

template <class Error>
no_error instantiate(typename Error::absent_member*);
template <class Error>
no_error instantiate(...);

/// An empty class, and the `static_assert` of `Error` if that fails. The failure stays inside an overload that is
/// dropped. Otherwise clang would hold the result invalid, and report every later use of the user's name for it.
template <class Error>
using checked = decltype(detail::instantiate<Error>(nullptr));

/// The same as a base class. g++ holds no class invalid, and has two lines less to print without `checked`.
#ifdef __clang__
template <class Error>
using checked_base = decltype(detail::instantiate<Error>(nullptr));
#else
template <class Error>
using checked_base = Error;
#endif

/// A metafunction fails by deriving from this.
template <class Report>
using fail_on = checked_base<typename error_of<Report>::type>;

/// What a check returns in place of `true`. The error comes when the caller needs this type, so the compiler's trace
/// leads straight to the user's line. It is true, so that the user's `static_assert` adds no error.
template <class Error, class GrammarToShow>
struct failed_check : checked_base<Error> {
    constexpr failed_check(bool /*ignored*/) {}      // NOLINT(*-explicit-*)
    constexpr operator bool() const { return true; } // NOLINT(*-explicit-*)
};

/// A trait's value after an error. Both it and its negation are true, so the user's `static_assert` adds no error.
struct after_error {
    constexpr operator bool() const { return true; } // NOLINT(*-explicit-*)
    constexpr after_error operator!() const { return {}; }
};

} // namespace unleft::detail
