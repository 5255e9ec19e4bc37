#pragma once

#include <unleft/ext/attributed/leaves.hpp>
#include <unleft/parse/actions/context.hpp>

#include <cstddef>
#include <iterator>
#include <vector>

// What `with_context` gives an action.
namespace unleft {
namespace detail {

/// The state of the actions of one call.
template <host_call Call>
class host_state {
public:
    using iterator = typename Call::iterator;

    explicit host_state(const Call& call) : call_(call) {}

    const typename Call::context_type& host_context() const { return call_.context; }

    /// Counting from the start each time would make a chain of operators quadratic.
    iterator iterator_at(position at) {
        if constexpr (std::random_access_iterator<iterator>) {
            return call_.first + static_cast<std::ptrdiff_t>(at);
        } else {
            if (milestones_.empty()) milestones_.push_back(call_.first);
            while (milestones_.size() <= at / spacing) milestones_.push_back(advanced(milestones_.back(), spacing));
            return advanced(milestones_[at / spacing], at % spacing);
        }
    }

private:
    static constexpr position spacing = 16;

    const Call& call_;
    std::vector<iterator> milestones_;
};

} // namespace detail

/// Its `state()` is the host's context.
template <class Call>
class context<detail::host_state<Call>> : public context<const typename Call::context_type> {
public:
    context(detail::host_state<Call>& state, source_range range, const detail::surroundings& around)
        : context<const typename Call::context_type>(state.host_context(), range, around), input_(&state) {}

    /// What the production matched, or one of its symbols, as iterators into the host's input.
    typename Call::range where() const { return in_input(this->range()); }
    typename Call::range where(std::size_t symbol) const { return in_input(this->range(symbol)); }

    /// Only the host knows where its input begins. Give it `where()`.
    source_position position(std::size_t offset) const = delete;

private:
    typename Call::range in_input(source_range part) const {
        return {input_->iterator_at(part.begin), input_->iterator_at(part.end)};
    }

    detail::host_state<Call>* input_;
};

} // namespace unleft
