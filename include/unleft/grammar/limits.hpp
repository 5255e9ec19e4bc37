#pragma once

/// Every limit of the library. docs/reference/limits.md states them for users.
namespace unleft::detail::limits {

/// Bytes of a grammar's text.
inline constexpr int text_size = 16 * 1024 * 1024;
inline constexpr int compile_time_text_size = 512 * 1024;

/// Alternatives in a grammar that the command takes.
inline constexpr int alternatives = 2'000'000;

/// Brackets inside each other in a grammar's text.
inline constexpr int group_nesting = 100;

/// Symbols that counts such as `x{2,4}` may add to a grammar, and bytes that ISO 14977's `3 * x` may repeat.
inline constexpr int counted_symbols = 200'000;
inline constexpr int repeated_bytes = 10'000;

/// Bytes between brackets that EBNF can still take for a class of characters.
inline constexpr int class_text_size = 200;

/// Symbols that a rewrite may add, on top of `growth_factor` times the size of its input.
inline constexpr int growth = 2'000'000;
inline constexpr int compile_time_growth = 50'000;
inline constexpr int growth_factor = 4;

/// Symbols that the levels of precedence of one rule may add. Loose postfix operators make them grow with the square.
inline constexpr int level_growth = 20'000;

/// Ways in which a left-recursive PEGTL rule can begin with the rules and parts of its group.
inline constexpr int peg_ways = 500;

/// Stages in which the compiler runs one job.
inline constexpr int compile_time_stages = 200;

/// Terminals of the sentences that are all tried in the search for one that ordered choice loses, and of any other.
inline constexpr int short_sentence_length = 6;
inline constexpr int example_sentence_length = 200;

/// Steps of the search for a sentence that ordered choice loses.
inline constexpr long long loss_search = 30'000'000;
inline constexpr long long compile_time_loss_search = 600'000;

/// Markers do not count in size but take memory, so they are bounded apart: this many for each symbol allowed.
inline constexpr int items_per_symbol = 8;

/// Bits in a table of FIRST or FOLLOW sets, or of the tokens that predict a parser's alternatives.
inline constexpr long long set_table_bits = 1LL << 30;

/// Steps of all the patterns and lexer rules of a grammar, with counts written out; and bounds of their sets.
inline constexpr int pattern_steps = 200'000;
inline constexpr int pattern_bounds = 400'000;

/// Members of one class of characters, as it is written.
inline constexpr int class_members = 20'000;

/// Ranges into which the terminals of a grammar that is parsed by characters may cut the code points.
inline constexpr int character_ranges = 4000;

/// Four-byte entries of the automaton for a grammar's token rules, and how often one text may fill it.
inline constexpr int token_automaton_entries = 8 * 1024 * 1024;
inline constexpr int token_automaton_fills = 8;

/// Matches of token rules that take no text and follow each other. ANTLR lets such a rule change the mode.
inline constexpr int empty_matches = 16;

/// Bytes of a file for `unleft parse`.
inline constexpr unsigned input_file_size = 1'000'000'000;

/// Nesting of parsed input, unless `max_depth` says otherwise.
inline constexpr int input_nesting = 512;

/// Bytes of the machine's stack after which recursive descent goes on on the heap.
inline constexpr unsigned machine_stack = 128 * 1024;

/// Bytes of the machine's stack for adapters that call each other. They may always use the first. Beyond that they
/// leave the second free, or use at most the third if the size of the thread's stack is unknown.
inline constexpr unsigned adapter_stack_unchecked = 64 * 1024;
inline constexpr unsigned adapter_stack_reserve = 128 * 1024;
inline constexpr unsigned adapter_stack = 256 * 1024;

/// Four-byte entries of the table that backtracking fills for one parser.
inline constexpr int automaton_entries = 16 * 1024 * 1024;

/// Entries that GLL keeps while it parses one input: this many, and some more for each byte or token read.
inline constexpr int gll_entries = 16'000'000;
inline constexpr int gll_entries_per_position = 64;
inline constexpr int most_gll_entries = 1'000'000'000; // they are counted in `int`

/// Bytes of all the tokens in a parser's tree, and its nodes.
inline constexpr int tree_text_size = 2'000'000'000;
inline constexpr int tree_nodes = 1'000'000'000;

/// Errors that recovery reports for one input.
inline constexpr int recovery_errors = 100;

/// Tokens of one input to recovery.
inline constexpr int recovery_tokens = 50'000'000;

/// Unknown tokens in one input, if the lexer can step over one only by counting lines.
inline constexpr int recovery_unknown_tokens = 1'000;

/// Stack frames that recovery may look at or make: this many, and some more for each token. Only ambiguity gets there.
inline constexpr long long recovery_work = 200'000'000;
inline constexpr long long recovery_work_per_token = 1'000;

/// Frames that it may keep.
inline constexpr int recovery_frames = 4'000'000;
inline constexpr int recovery_frames_per_token = 8;

/// A repair has at most so many edits, and the first may lie so many tokens before the error.
inline constexpr int repair_edits = 3;
inline constexpr int repair_look_back = 32;

/// Tokens that must be read after a repair for it to count, and the number after which it cannot be beaten.
inline constexpr int repair_least_reach = 3;
inline constexpr int repair_horizon = 20'000;

/// Tokens that may be tried at one error: for repairs of one edit, and for each further edit.
inline constexpr int repair_steps = 300'000;
inline constexpr int repair_steps_per_edit = 15'000;

/// Tokens that may be put in before skipping ahead.
inline constexpr int skip_insertions = 48;

/// Tokens that may be put in at the end: this many, and some more for each token.
inline constexpr int completion_tokens = 10'000;
inline constexpr int completion_tokens_per_token = 8;

} // namespace unleft::detail::limits
