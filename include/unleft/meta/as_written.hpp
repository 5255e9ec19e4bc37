#pragma once

#include <unleft/meta/sources.hpp>
#include <unleft/meta/types_source.hpp>
#include <unleft/rewrite/written.hpp>

#include <type_traits>

namespace unleft::detail {

struct ready_grammar : ready<flat_grammar> {
    constexpr const flat_grammar& grammar() const { return value; }
};

template <class Source>
struct write_anew_task {
    using input = Source;
    static constexpr ready_grammar start() { return {{written_anew(Source::value)}}; }
};

/// A rewrite takes an earlier result as if it had been written so.
template <class Source>
using as_written = std::conditional_t<Source::value.is_as_written, Source, task_source<write_anew_task<Source>>>;

} // namespace unleft::detail
