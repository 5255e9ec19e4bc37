#pragma once

namespace unleft::detail {

/// Keeps objects that are costly to fill between their uses. A user has one to itself while it runs, so threads can
/// share a parser, and an action can call it again. The builtins spare every user the compile time of `<atomic>`.
///
/// `T::tidy()` is called after each use, and returns whether the object is worth keeping.
template <class T>
class pool {
public:
    pool() = default;
    pool(const pool&) = delete;
    pool(pool&&) = delete;
    pool& operator=(const pool&) = delete;
    pool& operator=(pool&&) = delete;
    ~pool() {
        for (const T* const idle : idle_) delete idle;
    }

    /// The pool for one `Key`. It is never destroyed, because a parser may run in the destructor of a static object.
    template <class Key>
    static pool* shared() {
        static auto* const only = new pool;
        return only;
    }

    /// Has an object for as long as it lives. Without a pool, as in a constant expression, it makes a new one.
    class lease {
    public:
        template <class Tables>
        constexpr lease(pool* from, const Tables& tables)
            : pool_(from), held_(from == nullptr ? nullptr : from->take()) {
            if (held_ == nullptr) held_ = new T(tables);
        }
        lease(const lease&) = delete;
        lease(lease&&) = delete;
        lease& operator=(const lease&) = delete;
        lease& operator=(lease&&) = delete;
        constexpr ~lease() {
            if (pool_ == nullptr || !held_->tidy() || !pool_->keep(held_)) delete held_;
        }

        constexpr T& operator*() const { return *held_; }
        constexpr T* operator->() const { return held_; }

    private:
        pool* pool_;
        T* held_;
    };

private:
    static constexpr int most_idle = 64; // one for each thread of a large machine

    T* take() {
        for (T*& place : idle_)
            if (__atomic_load_n(&place, __ATOMIC_RELAXED) != nullptr)
                if (T* const found = __atomic_exchange_n(&place, nullptr, __ATOMIC_ACQUIRE)) return found;
        return nullptr;
    }

    bool keep(T* used) {
        for (T*& place : idle_)
            if (T* vacant = nullptr;
                __atomic_compare_exchange_n(&place, &vacant, used, false, __ATOMIC_RELEASE, __ATOMIC_RELAXED))
                return true;
        return false;
    }

    T* idle_[most_idle] = {};
};

} // namespace unleft::detail
