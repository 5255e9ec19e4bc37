#pragma once

#include <unleft/ext/attributed/errors.hpp>
#include <unleft/ext/attributed/host.hpp>
#include <unleft/ext/attributed/replay.hpp>
#include <unleft/parse/options/label.hpp>

#include <string>
#include <string_view>
#include <type_traits>

namespace unleft::detail {

/// One call of an adapter: a scan or GLL finds the sentence, and then its actions run.
template <class Config, host_call Call>
class attributed_match {
    using leaves_type = attributed_leaves<Config, Call>;
    using iterator = typename Call::iterator;
    using value_slot = slot<start_value<Config>>;

public:
    /// On success it moves `end`, and calls `keep` with the value, which fits an `Attribute`.
    template <class Attribute, class Keep>
    static bool run([[maybe_unused]] const typename Config::held_options& options, [[maybe_unused]] const Call& call,
                    [[maybe_unused]] iterator& end, [[maybe_unused]] const Keep& keep) {
        using error = error_in_host_call<leaves_type, host_state<Call>>;
        if constexpr (std::is_same_v<error, no_error>) {
            value_slot value;
            if (!evaluate({options, call}, end, value)) return false;
            if constexpr (!std::is_void_v<start_value<Config>>) {
                start_value<Config>&& taken = value.take();
                if (!detail::fits<Attribute>(taken))
                    return fail(call, end = call.first, "the value does not fit the attribute");
                keep(std::move(taken));
            }
            return true;
        } else {
            return sizeof(checked<error>) == 0;
        }
    }

private:
    using own_plan = plan<Config, none>;
    static constexpr bool acts = has_values_or_actions<Config>();
    static constexpr bool expects = Config::options::template first_of<option_kind::expect> != none;

    static bool evaluate(const leaves_type& leaves, iterator& end, [[maybe_unused]] value_slot& out) {
        const adapter_call nesting(Config::max_depth(), calls_under_way<own_plan>);
        using reducer = attributed_reducer<leaves_type>;
        token_values<leaves_type> values;
        typename leaves_type::reader_type literals = leaves.reader();
        attributed_source<leaves_type, reducer::needs_ranges> source(leaves, values, literals);
        leaf_scan scan(scan_table_for<own_plan, reducer::wanted_leaves, &reducer::is_wanted>(),
                       Call::expectations_throw ? nesting.depth_left_for_scan() : -1);
        const verdict found = source.confirm(scan.run(source), scan);
        if (found == verdict::undecided || (expects && scan.has_met_error(found)))
            return by_gll(leaves, nesting, values, scan, end, out);
        if (found == verdict::refused) return false;
        if constexpr (acts) {
            scan_replay<leaves_type> replay(leaves, values);
            if (!scan.replay(own_plan::tables(), replay)) return fail_in_action(leaves.call, replay);
            replay.take(out);
        }
        end = source.end_of(scan);
        return true;
    }

    [[gnu::noinline]] static bool by_gll(const leaves_type& leaves, const adapter_call& nesting,
                                         token_values<leaves_type>& values, const leaf_scan& scan, iterator& end,
                                         [[maybe_unused]] value_slot& out) {
        attributed_host<leaves_type> host(leaves, values);
        leaf_parse sentence(own_plan::tables(), host, nesting);
        scan.recall(sentence.input);
        const bool found = sentence.find_sentence<own_plan::get().settles_conflicts()>(acts);
        if (!sentence.error.empty()) {
            leaves.call.abandon(host.iterator_at(host.after_skipper(sentence.at)), sentence.error);
            return false;
        }
        if (leaves.call.has_failed_expectation()) return false;
        if constexpr (expects) {
            if (const furthest_failure& furthest = sentence.input.furthest; sentence.has_met_error(found)) {
                leaves.call.report_expected(
                    host.iterator_at(host.after_skipper(furthest.at)),
                    expected_in_words(own_plan::tables(), wording_of<Config>, furthest.expected.all()));
                return false;
            }
        }
        if (!found) return false;
        if constexpr (acts) {
            tree_replay<leaves_type> replay(leaves, host, sentence.input);
            if (!sentence.tree.replay(replay)) return fail_in_action(leaves.call, replay);
            replay.take(out);
        }
        end = host.iterator_at(sentence.at);
        return true;
    }

    template <class Replay>
    static bool fail_in_action([[maybe_unused]] const Call& call, [[maybe_unused]] Replay& replay) {
        if constexpr (expects)
            return fail(call, replay.place_of_failure(), replay.failure());
        else
            return false;
    }

    /// Without `expect`, a host has no place for the message.
    static bool fail([[maybe_unused]] const Call& call, [[maybe_unused]] iterator where,
                     [[maybe_unused]] std::string_view message) {
        if constexpr (expects) {
            call.skip(where);
            call.report(where, std::string(message));
        }
        return false;
    }
};

/// What a host's messages call the adapter.
template <class Config>
constexpr std::string_view name_of_start() {
    constexpr symbol_id start = Config::source::value.start;
    return plan<Config, none>::tables().name(start);
}

} // namespace unleft::detail
