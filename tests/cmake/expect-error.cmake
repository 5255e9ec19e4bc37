# Compiles SOURCE with the macro CASE, and requires the one error that the comments after `#ifdef CASE` describe.
# It must be shorter than TOO_LONG, show names as text, and name a line of SOURCE.
cmake_minimum_required(VERSION 3.21...3.31)

set(ENV{LC_ALL} C)
if(PRECOMPILED)
    list(APPEND COMPILER -include "${PRECOMPILED}")
endif()
file(READ "${SOURCE}" source)
string(REGEX MATCH "#ifdef ${CASE}\n(// [^\n]*\n)+" comments "${source}")
if(comments MATCHES "\n// flag: ([^\n]+)")
    list(APPEND COMPILER "${CMAKE_MATCH_1}")
endif()
execute_process(COMMAND ${COMPILER} -fsyntax-only -D${CASE} -DUNLEFT_ONE_CASE "${SOURCE}"
    RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE output)
if(PRECOMPILED)
    # The trace of includes, as a user gets it.
    string(REPLACE ":1:\nIn file included from ${PRECOMPILED}:1:" ":1:" output "${output}")
    string(REPLACE "${PRECOMPILED}" "${SOURCE}" output "${output}")
endif()

function(fail reason)
    message(NOTICE "${output}")
    message(FATAL_ERROR "${CASE}: ${reason}")
endfunction()

if(status EQUAL 0)
    fail("it compiled")
endif()

# Quoted source lines do not count: the expected text would be found in the static_assert that holds it.
string(REGEX REPLACE "\n *[0-9]* \\|[^\n]*" "" said "\n${output}")
string(REGEX MATCHALL "\n[^ \n][^ :\n]*[^:\n]*:[0-9:]+ (fatal )?error: " errors "${said}")
list(LENGTH errors count)
if(NOT count EQUAL 1)
    fail("${count} errors, not one")
endif()

# The length does not depend on where the project lies.
get_filename_component(project "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)
string(REPLACE "${project}/" "" portable "${output}")
string(LENGTH "${portable}" length)
message(STATUS "${length} characters")
if(length GREATER_EQUAL TOO_LONG)
    fail("the output has ${length} characters, and must stay under ${TOO_LONG}")
endif()

# Neither the trace of includes nor a quoted line counts.
string(FIND "${said}" "\n${SOURCE}:" position)
if(position EQUAL -1 AND NOT (comments MATCHES "// clang's trace ends: " AND output MATCHES "1 error generated"))
    fail("the output names no line of ${SOURCE}")
endif()

# clang may cut the text of a whole grammar. A computed message is legible in the error's own line.
string(REGEX REPLACE "(unleft::grammar|computed_error)<[^\n]*" "" names "${said}")
if(names MATCHES "fixed_string<[0-9]+>{{[0-9-]|long_text<[0-9]+>{{{[0-9-]|\\[\\.\\.\\.\\]\"|\\\\37777777")
    fail("a name is printed as numbers, or cut short: ${CMAKE_MATCH_0}")
endif()

set(wanted "expect")
if(STANDARD GREATER_EQUAL 26 AND comments MATCHES "// expect in C\\+\\+26: ")
    set(wanted "expect in C++26")
endif()

set(checked FALSE)
while(comments MATCHES "\n// ([^:\n]+): ([^\n]+)(.*)")
    set(kind "${CMAKE_MATCH_1}")
    set(text "${CMAKE_MATCH_2}")
    set(comments "${CMAKE_MATCH_3}")
    if(kind STREQUAL wanted)
        string(FIND "${said}" "${text}" position)
        if(position EQUAL -1)
            fail("the output lacks: ${text}")
        endif()
        set(checked TRUE)
    elseif(kind STREQUAL "absent")
        string(FIND "${output}" "${text}" position)
        if(NOT position EQUAL -1)
            fail("the output holds: ${text}")
        endif()
    elseif(NOT kind MATCHES "^(expect|expect in C\\+\\+26|flag|clang's trace ends)$")
        fail("`// ${kind}:` is neither `expect`, `expect in C++26` nor `absent`")
    endif()
endwhile()
if(NOT checked)
    fail("write `// expect: TEXT` on the line after the #ifdef")
endif()
