#pragma once

// What the steps of jobs (support/job.hpp) cost, in the statements that clang counts in a constant expression. Each is
// the cost of one of what it names.
//
// They decide only where a stage ends. One that is too high makes more stages. One that is too low may let a stage pass
// the compiler's limit, after which the job goes on with a smaller budget. So they need only be roughly right.
namespace unleft::detail::costs {

// Reading. A reader's `cost_per_byte` and `cost_per_lexeme` cover the usual text, and these come on top for the rest.
inline constexpr long long name_to_read = 150;  // each becomes a symbol, and many a rule
inline constexpr long long lexeme_in_pass = 12; // the survey, the check and the finish only glance at each
inline constexpr long long lexeme_to_scan = 75;
inline constexpr long long name_to_intern = 200;
inline constexpr long long byte_of_warning = 30; // its gaps are filled in one byte at a time
inline constexpr long long byte_of_loss = 100;   // it also has a fix
inline constexpr long long phrase = 200;
inline constexpr long long byte_of_phrase = 50;   // each is decoded as UTF-8
inline constexpr long long unusual_literal = 100; // it is decoded and copied
inline constexpr long long byte_of_unusual_literal = 50;
inline constexpr long long byte_of_token_declaration = 60;
inline constexpr long long byte_of_terminal_declaration = 15;
inline constexpr long long byte_of_lexer_line = 100;
inline constexpr long long helper_rule = 300; // its name is made up and interned
inline constexpr long long copied_symbol = 10;
inline constexpr long long added_declarations = 20'000; // they are scanned and applied in one step
inline constexpr long long symbol_for_added_declarations = 400;

// ANTLR
inline constexpr long long antlr_rare_sign = 100;
inline constexpr long long antlr_options = 20'000; // a block of them is searched as text
inline constexpr long long antlr_action_outside_rule = 150;
inline constexpr long long antlr_statement = 300;    // its first word is compared with each keyword
inline constexpr long long antlr_lexer_lexeme = 100; // it is copied into the text of the lexer rules
inline constexpr long long byte_of_antlr_lexer_lexeme = 5;
inline constexpr long long antlr_prequel_lexeme = 150;
inline constexpr long long antlr_element_option = 100;
inline constexpr long long antlr_complement_member = 200;

// yacc
inline constexpr long long yacc_rare_sign = 250;
inline constexpr long long yacc_dashed_name = 200;
inline constexpr long long yacc_alias = 100;
inline constexpr long long yacc_literal = 20;
inline constexpr long long yacc_directive = 400;       // it is compared with those that matter
inline constexpr long long yacc_code_directive = 2500; // it is compared with all the others
inline constexpr long long yacc_directive_in_alternative = 250;

// EBNF and GBNF
inline constexpr long long ebnf_rare_sign = 1000; // the signs of every dialect are tried
inline constexpr long long ebnf_declared_word = 500;
inline constexpr long long ebnf_arrow = 100;
inline constexpr long long ebnf_literal = 50;
inline constexpr long long byte_of_ebnf_bracket = 60; // it is searched for signs of a class
inline constexpr long long byte_of_ebnf_prose = 150;
inline constexpr long long ebnf_special_word = 300;
inline constexpr long long ebnf_range = 1000;
inline constexpr long long described_terminal = 300; // a class is read in full, to check it
inline constexpr long long byte_of_described_terminal = 100;
inline constexpr long long lexeme_to_mark_as_word = 10;
inline constexpr long long bound_of_difference = 300; // each is written into the name of the class
inline constexpr long long lexeme_of_operand = 30;
inline constexpr long long lexeme_to_find_rules = 15;
inline constexpr long long choice_in_difference = 300;
inline constexpr long long bound_of_choice = 30;

// Indented grammars
inline constexpr long long indented_line = 1500; // the lines around it are looked at too
inline constexpr long long indented_lexeme = 200;
inline constexpr long long indented_sign = 500;
inline constexpr long long byte_after_indented_quote = 40;
inline constexpr long long byte_of_indented_literal = 100;
inline constexpr long long indented_undefined_word = 600; // it may be a rule's name with a suffix

// Sets of characters. A set is an array of bounds, so most changes walk all of them.
inline constexpr long long class_member = 80;
inline constexpr long long ascii_range_to_fold = 200;
inline constexpr long long range_to_fold = 10'000; // beyond ASCII, all the runs of capitals are searched
inline constexpr long long bound_to_merge = 15;
inline constexpr long long bound_to_resolve = 30;
inline constexpr long long ascii_set_to_fold = 5000;
inline constexpr long long set_to_fold = 60'000;
inline constexpr long long unicode_property = 60'000; // the names of all of them are searched
inline constexpr long long bound_of_property = 40;
inline constexpr long long new_cut = 200;
inline constexpr long long cut_to_move = 2;
inline constexpr long long step_of_disjoining = 3000;
inline constexpr long long interval_per_step = 150; // a set is compared with each interval of the atoms
inline constexpr long long symbol_to_disjoin = 40;
inline constexpr long long step_of_spelling_out = 2000;
inline constexpr long long character_of_literal = 500;
inline constexpr long long interval_per_set = 60;
inline constexpr long long bound_to_spell = 30;
inline constexpr long long prefix_of_literal = 1500; // it is written as a key, and interned
inline constexpr long long terminal_per_atom_name = 100;
inline constexpr long long byte_of_atom_name = 40;

// Token rules
inline constexpr long long turn_of_token_compiler = 50;
inline constexpr long long token_rule_to_search = 8;
inline constexpr long long token_start_to_search = 10;
inline constexpr long long piece_of_lexer_rule = 200;
inline constexpr long long character_to_fold = 5000; // beyond ASCII, all the runs of capitals are searched
inline constexpr long long pattern_operand = 100;
inline constexpr long long steps_around_copy = 10; // in copied steps
inline constexpr long long pattern_step_to_copy = 5;
inline constexpr long long pattern_step_to_move = 10;
inline constexpr long long pattern_step_to_follow = 40;

// Printing
inline constexpr long long item_to_print = 60;
inline constexpr long long declaration_to_print = 60;
inline constexpr long long item_for_declarations = 25;
inline constexpr long long symbol_for_declarations = 40;

// Analyses. A "word" is one of a set of terminals, so a grammar with many terminals costs more throughout.
inline constexpr long long production_for_left_corners = 25;
inline constexpr long long symbol_for_left_corners = 40; // it is a node in the search for components
inline constexpr long long item_for_first_follow = 20;
inline constexpr long long word_for_first_follow = 2;
inline constexpr long long rule_for_ll1 = 30;
inline constexpr long long alternative_for_ll1 = 40;
inline constexpr long long word_for_ll1 = 7;
inline constexpr long long production_for_operators = 80;
inline constexpr long long symbol_for_operators = 40;
inline constexpr long long entry_for_shortest = 30; // an item or a symbol
inline constexpr long long rule_for_shortest = 30;
inline constexpr long long alternative_for_shortest = 150;
inline constexpr long long heap_step = 200; // the least entry is taken from the heap
inline constexpr long long use_for_shortest = 120;
inline constexpr long long alternative_for_context = 400;
inline constexpr long long entry_to_compare = 150; // an item or a symbol

// Rewriting
inline constexpr long long level_to_build = 300;
inline constexpr long long operator_per_level = 200;
inline constexpr long long rule_per_level = 20;
inline constexpr long long root_of_levels = 3000;
inline constexpr long long alternative_of_root = 2500; // its operands and its precedence are worked out
inline constexpr long long production_without_level = 80;
inline constexpr long long production_to_check = 600;
inline constexpr long long other_production_to_check = 40;
inline constexpr long long single_rule = 300;
inline constexpr long long production_of_single_rule = 100;
inline constexpr long long task_of_group = 1000;
inline constexpr long long production_per_member = 100; // the left-corner transform copies it for each
inline constexpr long long production_of_group = 400;
inline constexpr long long textbook_rule = 50;
inline constexpr long long substituted_item = 40;
inline constexpr long long textbook_alternative = 400;
inline constexpr long long rule_to_factor = 40;
inline constexpr long long alternative_to_factor = 120;
inline constexpr long long symbol_to_name = 250; // names are tried until one is free
inline constexpr long long symbol_to_order = 12;
inline constexpr long long production_to_trim = 20;
inline constexpr long long item_to_trim = 8;

// Parsers
inline constexpr long long item_to_bind = 60;
inline constexpr long long option_to_bind = 3000;    // its pattern is split and looked up
inline constexpr long long symbol_to_suggest = 1000; // its name is printed and compared
inline constexpr long long production_to_shape = 40;
inline constexpr long long entry_for_conflicts = 60;
inline constexpr long long entries_per_rule = 20; // in entries
inline constexpr long long conflict_search_step = 40;
inline constexpr long long alternative_to_reconcile = 30;
inline constexpr long long word_to_reconcile = 8;
inline constexpr long long production_for_reconciliation = 60;
inline constexpr long long rule_to_reconcile = 100;
inline constexpr long long instruction_to_glance_at = 8;
inline constexpr long long rule_to_emit = 200;
inline constexpr long long alternative_to_emit = 300;
inline constexpr long long instruction_for_nesting = 40;
inline constexpr long long word_of_choice = 60;
inline constexpr long long operand_context = 1000;
inline constexpr long long terminal_per_context = 20;
inline constexpr long long instruction_to_resolve = 25;

// Checks
inline constexpr long long instruction_for_first_context = 40;
inline constexpr long long instruction_per_context = 2;
inline constexpr long long rule_for_indecision = 200;
inline constexpr long long word_for_indecision = 100;
inline constexpr long long item_for_earley = 100;
inline constexpr long long symbol_for_earley = 60;
inline constexpr long long token_to_parse = 30'000; // by GLL, for each of two parsers
inline constexpr long long earley_work = 30;        // an item or an edge that a recogniser looks at
inline constexpr long long step_of_comparison = 60;

// Each step of any job
inline constexpr long long step = 20; // the calls that ask for its cost and run it

} // namespace unleft::detail::costs
