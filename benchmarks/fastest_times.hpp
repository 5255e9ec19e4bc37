#pragma once

#include <benchmark/benchmark.h>

#include <map>
#include <string>
#include <vector>

/// Runs all registered benchmarks several times in a shuffled order, and keeps each one's least CPU time.
/// Other work on the machine only ever adds time.
class fastest_times : public benchmark::BenchmarkReporter {
public:
    std::map<std::string, double> seconds;

    explicit fastest_times(int repetitions) {
        std::vector<std::string> words{"", "--benchmark_repetitions=" + std::to_string(repetitions),
                                       "--benchmark_min_time=0.05", "--benchmark_enable_random_interleaving=true"};
        std::vector<char*> arguments;
        arguments.reserve(words.size());
        for (std::string& word : words) arguments.push_back(word.data());
        int count = static_cast<int>(arguments.size());
        benchmark::Initialize(&count, arguments.data());
        benchmark::RunSpecifiedBenchmarks(this);
    }

    bool ReportContext(const Context& /*context*/) final { return true; }

    void ReportRuns(const std::vector<Run>& runs) final {
        for (const Run& run : runs) {
            if (run.run_type != Run::RT_Iteration) continue;
            const double time = run.cpu_accumulated_time / static_cast<double>(run.iterations);
            double& least = seconds.try_emplace(run.run_name.function_name, time).first->second;
            if (time < least) least = time;
        }
    }
};
