#pragma once

#include <unleft/support/buffer.hpp>

#include <cassert>
#include <cstddef>

namespace unleft::detail {

/// How a job goes on after a call of one of its steps. A long step does a part of its work and asks to `repeat`.
enum class after_step : unsigned char { repeat, go_on, stop };

/// A job (support/job.hpp) is written as an array of these, in the order in which they run.
template <class Job>
struct job_step {
    after_step (Job::*run)();
    long long (Job::*cost)() const; // of the next call of `run`
};

/// The place of a job in its array of steps. It is an index, because a stored pointer to the array could make the
/// compiler put the code of every step into the program.
class step_counter {
public:
    constexpr bool done() const { return next_ == none; }
    constexpr void stop() { next_ = none; }

    template <class Job, std::size_t Count>
    constexpr long long next_cost(const Job& work, const job_step<Job> (&steps)[Count]) const {
        assert(next_ != none);
        return (work.*steps[next_].cost)();
    }

    template <class Job, std::size_t Count>
    constexpr void advance(Job& work, const job_step<Job> (&steps)[Count]) {
        assert(next_ != none);
        const after_step wish = (work.*steps[next_].run)();
        if (wish == after_step::stop || (wish == after_step::go_on && ++next_ == static_cast<int>(Count))) next_ = none;
    }

private:
    int next_ = 0;
};

} // namespace unleft::detail
