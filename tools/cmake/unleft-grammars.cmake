# unleft_add_grammar and unleft_check_grammar. docs/reference/building.md describes them.
# But for PRECOMPILE they need only the library: the compiler reads and checks the grammar.

cmake_policy(PUSH)
cmake_policy(VERSION 3.21...3.31)

# Validates the `arg_` variables of the calling function.
function(_unleft_check_arguments caller)
    if(arg_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "${caller}: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
    endif()
    if(arg_KEYWORDS_MISSING_VALUES)
        message(FATAL_ERROR "${caller}: give a value after ${arg_KEYWORDS_MISSING_VALUES}")
    endif()
    if(NOT DEFINED arg_NAME OR NOT DEFINED arg_FILE)
        message(FATAL_ERROR "${caller}: give both NAME and FILE")
    endif()
    if(DEFINED arg_NOTATION AND NOT arg_NOTATION MATCHES "^(plain|compact|ebnf|gbnf|yacc|antlr|indented)$")
        message(FATAL_ERROR "${caller}: NOTATION is plain, compact, ebnf, gbnf, yacc, antlr or indented, "
                            "not '${arg_NOTATION}'")
    endif()
endfunction()

# tools/command/writing/cpp/ has the same rules, and the same keywords, for --name.
function(_unleft_check_struct_name name)
    set(keywords
        alignas alignof and and_eq asm auto bitand bitor bool break case catch char char16_t char32_t char8_t class
        co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue
        contract_assert decltype default delete do double dynamic_cast else enum explicit export extern false float for
        friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private
        protected public register reinterpret_cast requires return short signed sizeof static static_assert static_cast
        struct switch template this thread_local throw true try typedef typeid typename union unsigned using virtual
        void volatile wchar_t while xor xor_eq)
    if(NOT name MATCHES "^[A-Za-z_][A-Za-z0-9_]*(::[A-Za-z_][A-Za-z0-9_]*)*$")
        message(FATAL_ERROR "unleft_add_grammar: NAME '${name}' becomes the name of a struct, "
                            "so write it as `sql` or `acme::sql`")
    endif()
    string(REPLACE "::" ";" words "${name}")
    foreach(word IN LISTS words)
        if(word IN_LIST keywords)
            message(FATAL_ERROR "unleft_add_grammar: in NAME, `${word}` is a keyword of C++, "
                                "so choose another name, such as `${word}_grammar`")
        elseif(word MATCHES "^(std|unleft)$")
            message(FATAL_ERROR "unleft_add_grammar: in NAME, `${word}` is a namespace that the grammar needs, "
                                "so choose another name")
        endif()
    endforeach()
endfunction()

# A relative path leads into the source folder, or else into the build folder, where a rule may generate the file.
function(_unleft_locate path result)
    get_filename_component(file "${path}" ABSOLUTE)
    if(NOT EXISTS "${file}")
        get_source_file_property(is_generated "${file}" GENERATED)
        if(NOT is_generated)
            get_filename_component(file "${path}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
        endif()
    endif()
    set(${result} "${file}" PARENT_SCOPE)
endfunction()

# A subproject builds the command only once a grammar asks for it.
function(_unleft_require_command)
    set(sources "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../command")
    if(TARGET unleft::command)
        return()
    elseif(NOT EXISTS "${sources}/CMakeLists.txt")
        message(FATAL_ERROR "unleft_add_grammar: PRECOMPILE runs the unleft command, which this install lacks. "
                            "Install unleft with -DUNLEFT_BUILD_COMMAND=ON, or leave out PRECOMPILE.")
    endif()
    get_target_property(PROJECT_SOURCE_DIR unleft SOURCE_DIR)
    get_target_property(PROJECT_BINARY_DIR unleft BINARY_DIR)
    get_directory_property(PROJECT_VERSION DIRECTORY "${PROJECT_SOURCE_DIR}" DEFINITION PROJECT_VERSION)
    include("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/own-programs.cmake")
    add_subdirectory("${sources}" "${PROJECT_BINARY_DIR}/tools/command" EXCLUDE_FROM_ALL)
endfunction()

# Takes the files, the notation and the start symbol from the `arg_` variables of the calling function.
function(_unleft_embed name header)
    _unleft_locate("${arg_FILE}" file)
    set(second_files)
    foreach(second IN LISTS arg_WITH)
        _unleft_locate("${second}" second)
        list(APPEND second_files "${second}")
    endforeach()
    set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed-grammar.cmake")
    set(command)
    set(command_target)
    if(arg_PRECOMPILE)
        _unleft_require_command()
        set(command "$<TARGET_FILE:unleft::command>")
        set(command_target unleft::command)
    endif()
    add_custom_command(OUTPUT "${header}"
        COMMAND "${CMAKE_COMMAND}" "-DNAME=${name}" "-DFILE=${file}" "-DNOTATION=${arg_NOTATION}"
                "-DSTART=${arg_START}" "-DWITH=${second_files}" "-DHEADER=${header}" "-DPRECOMPILE_WITH=${command}"
                -P "${script}"
        DEPENDS "${file}" ${second_files} "${script}" ${command_target}
        DEPFILE "${header}.d"
        COMMENT "Reading the grammar ${file}"
        VERBATIM)
endfunction()

function(unleft_add_grammar target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "PRECOMPILE" "NAME;FILE;NOTATION;START" "WITH")
    if(NOT TARGET "${target}")
        message(FATAL_ERROR "unleft_add_grammar: '${target}' is not a target. The first argument must be one.")
    endif()
    _unleft_check_arguments(unleft_add_grammar)
    _unleft_check_struct_name("${arg_NAME}")

    set(folder "${CMAKE_CURRENT_BINARY_DIR}/unleft_grammars/${target}")
    string(REPLACE "::" "/" header "${arg_NAME}.hpp")
    # A target of its own, because `target` may belong to another directory. Its name cannot have a colon.
    string(REPLACE "::" "." own_target "_unleft_${target}_${arg_NAME}")
    _unleft_embed("${arg_NAME}" "${folder}/${header}")
    add_custom_target(${own_target} DEPENDS "${folder}/${header}")
    add_dependencies(${target} ${own_target})

    # Not target_link_libraries: a target cannot mix that command's two signatures.
    set_property(TARGET ${target} APPEND PROPERTY INCLUDE_DIRECTORIES "${folder}")
    set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES unleft::unleft)
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_INCLUDE_DIRECTORIES "$<BUILD_INTERFACE:${folder}>")
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES "$<BUILD_INTERFACE:unleft::unleft>")
endfunction()

function(unleft_check_grammar)
    cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;FILE;NOTATION;START" "REQUIRE;WITH")
    _unleft_check_arguments(unleft_check_grammar)
    if(NOT arg_NAME MATCHES "^[A-Za-z0-9_.+-]+$")
        message(FATAL_ERROR "unleft_check_grammar: NAME '${arg_NAME}' becomes the name of a target, "
                            "so write it as `sql_ok`, without a namespace")
    endif()
    set(arg_PRECOMPILE FALSE)
    if(NOT DEFINED arg_REQUIRE)
        set(arg_REQUIRE no_left_recursion)
    endif()
    foreach(requirement IN LISTS arg_REQUIRE)
        if(NOT requirement MATCHES "^(no_left_recursion|no_indirect_left_recursion|ll1|predictive)$")
            message(FATAL_ERROR "unleft_check_grammar: REQUIRE takes no_left_recursion, no_indirect_left_recursion, "
                                "ll1 and predictive, not '${requirement}'")
        endif()
    endforeach()

    # Each of these implies those after it, so one assertion is enough, and one fault gives one error.
    set(assertions)
    if("ll1" IN_LIST arg_REQUIRE)
        set(assertions "unleft::detail::assert_ll1_cycles_first")
    elseif("no_left_recursion" IN_LIST arg_REQUIRE)
        set(assertions "unleft::assert_no_left_recursion")
    elseif("no_indirect_left_recursion" IN_LIST arg_REQUIRE)
        set(assertions "unleft::detail::assert_no_indirect_left_recursion")
    endif()
    if("predictive" IN_LIST arg_REQUIRE)
        list(APPEND assertions "unleft::assert_predictive")
    endif()

    # The struct is named after the file, so that the compiler's error names it.
    get_filename_component(file_name "${arg_FILE}" NAME)
    string(MAKE_C_IDENTIFIER "grammar_in_${file_name}" type)
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/unleft_checks/${arg_NAME}")
    _unleft_embed("${type}" "${folder}/grammar.hpp")
    set(program "#include \"grammar.hpp\"\n\n")
    foreach(assertion IN LISTS assertions)
        string(APPEND program "static_assert(${assertion}<${type}>());\n")
    endforeach()
    file(CONFIGURE OUTPUT "${folder}/check.cpp" CONTENT "@program@" @ONLY)
    add_library(${arg_NAME} OBJECT "${folder}/check.cpp" "${folder}/grammar.hpp")
    target_link_libraries(${arg_NAME} PRIVATE unleft::unleft)
endfunction()

cmake_policy(POP)
