// Real languages beside Bison's parser for the same grammar, on the tokens of real programs.

#include <fastest_times.hpp>
#include <languages/language.hpp>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace {

struct heat {
    std::string name;
    const race* entrants;
    std::vector<sentence> sentences;
    double tokens = 0;

    /// In `NAME:cut`, each sentence is timed without its last token.
    explicit heat(const std::string& heat_name)
        : name(heat_name), entrants(&race_named(heat_name.substr(0, heat_name.find(':')))) {
        std::ifstream file(entrants->tokens_file);
        for (std::string line; std::getline(file, line); tokens += static_cast<double>(sentences.back().size())) {
            std::istringstream words(line);
            sentences.emplace_back();
            for (std::string word; words >> word;) sentences.back().push_back(entrants->token_numbers.at(word));
        }
    }

    /// Both accept each sentence and build one tree, and agree on it without its last token.
    bool is_fair() const {
        for (const sentence& whole : sentences) {
            nodes.clear();
            if (!entrants->by_unleft(whole)) return false;
            if (entrants->by_bison == nullptr) continue;
            const std::vector<int> ours = std::exchange(nodes, {});
            if (!entrants->by_bison(whole) || nodes != ours) return false;
            const sentence cut(whole.begin(), whole.end() - (whole.empty() ? 0 : 1));
            if (entrants->by_unleft(cut) != entrants->by_bison(cut)) return false;
        }
        return !sentences.empty();
    }

    void cut_if_asked() {
        if (!name.ends_with(":cut")) return;
        for (sentence& whole : sentences) whole.pop_back();
    }

    void enter(const std::string& side, bool (*parse)(const sentence&)) const {
        if (parse == nullptr) return;
        benchmark::RegisterBenchmark((name + side).c_str(), [this, parse](benchmark::State& state) {
            while (state.KeepRunning()) {
                for (const sentence& tokens_of_one : sentences) {
                    nodes.clear();
                    benchmark::DoNotOptimize(parse(tokens_of_one));
                }
            }
        });
    }
};

} // namespace

int main(int count, char** names) {
    std::vector<heat> heats(names + 1, names + count);
    for (heat& h : heats) {
        if (!h.is_fair()) {
            std::printf("The parsers disagree on %s.\n", h.name.c_str());
            return EXIT_FAILURE;
        }
        h.cut_if_asked();
        h.enter("unleft", h.entrants->by_unleft);
        h.enter("Bison", h.entrants->by_bison);
    }

    const fastest_times times(15);
    std::printf("Real languages, Bison = 1\n");
    for (const heat& h : heats) {
        const double ours = times.seconds.at(h.name + "unleft");
        std::printf("%-12s%6.1f ns a token", h.name.c_str(), 1e9 * ours / h.tokens);
        if (h.entrants->by_bison != nullptr) {
            const double theirs = times.seconds.at(h.name + "Bison");
            std::printf("%8.3f   (Bison: %.1f ns)", theirs / ours, 1e9 * theirs / h.tokens);
        }
        std::puts("");
    }
}
