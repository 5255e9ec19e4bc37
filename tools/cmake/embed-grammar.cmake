# Writes a header that declares a grammar file's text as `struct NAME`.
#
#     cmake -DNAME=sql -DFILE=sql.y -DHEADER=sql.hpp [-DNOTATION=yacc] [-DSTART=query] [-DWITH=tokens.txt]
#           [-DPRECOMPILE_WITH=path/to/unleft] -P embed-grammar.cmake
#
# HEADER.d lists the files that were read, and their folder if one that was looked for is not there yet.
cmake_minimum_required(VERSION 3.21...3.31)

function(notation_by_extension file result)
    get_filename_component(extension "${file}" LAST_EXT)
    string(TOLOWER "${extension}" extension)
    if(extension MATCHES "^\\.(y|yy|ypp|yxx|yacc|bison)$")
        set(${result} yacc PARENT_SCOPE)
    elseif(extension STREQUAL ".g4")
        set(${result} antlr PARENT_SCOPE)
    elseif(extension STREQUAL ".ebnf")
        set(${result} ebnf PARENT_SCOPE)
    elseif(extension STREQUAL ".gbnf")
        set(${result} gbnf PARENT_SCOPE)
    elseif(extension STREQUAL ".compact")
        set(${result} compact PARENT_SCOPE)
    else()
        set(${result} plain PARENT_SCOPE)
    endif()
endfunction()

# The names in ANTLR's `import A, B = C;`. The reader refuses a text that lacks an imported grammar.
function(antlr_imports file result)
    file(READ "${file}" text)
    # An action may import Java classes, and a literal or a comment may hold anything.
    string(REGEX REPLACE "'[^'\n]*'|//[^\n]*|/\\*[^*]*\\*+([^*/][^*]*\\*+)*/" " " text "${text}")
    foreach(depth RANGE 8)
        string(REGEX REPLACE "{[^{}]*}" "," text "${text}")
    endforeach()
    string(REPLACE ";" "@," text "${text}")
    set(space "[ \t\r\n]")
    string(REGEX MATCHALL ",${space}*import${space}[A-Za-z0-9_,= \t\r\n]+@" statements "${text}")
    list(TRANSFORM statements REPLACE "^,${space}*import|[A-Za-z0-9_]+${space}*=" "")
    string(REGEX MATCHALL "[A-Za-z0-9_]+" names "${statements}")
    set(${result} "${names}" PARENT_SCOPE)
endfunction()

# The lexer grammar that the option `tokenVocab` names, unless the file holds one itself.
function(antlr_vocabulary file result)
    file(READ "${file}" text)
    string(REGEX REPLACE "//[^\n]*|/\\*[^*]*\\*+([^*/][^*]*\\*+)*/" " " text "${text}")
    set(space "[ \t\r\n]*")
    set(${result} "" PARENT_SCOPE)
    if(NOT text MATCHES "[\r\n][ \t]*lexer grammar " AND
       text MATCHES "options${space}{[^}]*tokenVocab${space}=${space}'?([A-Za-z0-9_]+)")
        get_filename_component(folder "${file}" DIRECTORY)
        set(${result} "${folder}/${CMAKE_MATCH_1}.g4" PARENT_SCOPE)
    endif()
endfunction()

# `file`, then the grammars beside it that it imports, depth first and each once.
function(with_imports file result)
    get_filename_component(folder "${file}" DIRECTORY)
    set(pending "${file}")
    set(files)
    while(pending)
        list(POP_FRONT pending next)
        if(NOT EXISTS "${next}")
            set(is_one_missing TRUE PARENT_SCOPE)
            continue()
        elseif(next IN_LIST files)
            continue()
        endif()
        list(APPEND files "${next}")
        antlr_imports("${next}" names)
        list(TRANSFORM names PREPEND "${folder}/")
        list(TRANSFORM names APPEND ".g4")
        list(PREPEND pending ${names})
    endwhile()
    set(${result} "${files}" PARENT_SCOPE)
endfunction()

# Every byte is an escape, so no text can end the literal, and no compiler translates it.
function(as_string_literals bytes result)
    string(REPEAT "." 512 line)
    string(REGEX REPLACE "(${line})" "\\1\"\n\"" bytes "${bytes}")
    string(REGEX REPLACE "([0-9a-f][0-9a-f])" "\\\\x\\1" bytes "${bytes}")
    set(${result} "\"${bytes}\"" PARENT_SCOPE)
endfunction()

function(read_as_string_literals file result)
    file(READ "${file}" bytes HEX)
    if(bytes MATCHES "^(fffe|feff|0000feff)")
        message(FATAL_ERROR "${file}:1:1: error: this file is UTF-16 or UTF-32. Save it as UTF-8.")
    endif()
    as_string_literals("${bytes}" literals)
    set(${result} "${literals}" PARENT_SCOPE)
endfunction()

function(escaped_for_depfile path result)
    string(REGEX REPLACE "([ #])" "\\\\\\1" path "${path}")
    string(REPLACE "$" "$$" path "${path}")
    set(${result} "${path}" PARENT_SCOPE)
endfunction()

# A path with a sign such as ' or $ does not reach Ninja whole, which then misses the file and rebuilds every time.
# A link beside the header stands for such a file.
function(name_as_dependency file result)
    if(file MATCHES "['\"#$&?*<>|`^\\\\]")
        string(MD5 name "${file}")
        file(CREATE_LINK "${file}" "${HEADER}.${name}" RESULT failure SYMBOLIC)
        if(NOT failure)
            set(file "${HEADER}.${name}")
        endif()
    endif()
    escaped_for_depfile("${file}" file)
    set(${result} "${file}" PARENT_SCOPE)
endfunction()

get_filename_component(FILE "${FILE}" ABSOLUTE)
get_filename_component(HEADER "${HEADER}" ABSOLUTE)
if(NOT EXISTS "${FILE}" OR IS_DIRECTORY "${FILE}")
    message(FATAL_ERROR "${FILE}:1:1: error: there is no such file")
endif()
if(NOT NOTATION)
    notation_by_extension("${FILE}" NOTATION)
endif()

get_filename_component(header_folder "${HEADER}" DIRECTORY)
file(MAKE_DIRECTORY "${header_folder}")

read_as_string_literals("${FILE}" literals)
name_as_dependency("${FILE}" dependencies)
file(SIZE "${FILE}" own_size)
if(NOTATION STREQUAL "antlr")
    with_imports("${FILE}" imported)
    list(POP_FRONT imported)
    antlr_vocabulary("${FILE}" lexer)
    with_imports("${lexer}" lexer_files)
    list(APPEND imported ${lexer_files})
    foreach(file IN LISTS imported)
        read_as_string_literals("${file}" more)
        string(APPEND literals "\n\"\\n\"\n${more}")
        file(SIZE "${file}" size)
        math(EXPR own_size "${own_size} + 1 + ${size}")
        name_as_dependency("${file}" file)
        string(APPEND dependencies " ${file}")
    endforeach()
    if(is_one_missing)
        get_filename_component(folder "${FILE}" DIRECTORY)
        name_as_dependency("${folder}" folder)
        string(APPEND dependencies " ${folder}")
    endif()
endif()

set(members)
set(includes)
if(NOT "${WITH}" STREQUAL "")
    # The reader needs a null character after the grammar itself.
    string(APPEND literals "\n\"\\x00\"")
    foreach(file IN LISTS WITH)
        get_filename_component(file "${file}" ABSOLUTE)
        if(NOT EXISTS "${file}" OR IS_DIRECTORY "${file}")
            message(FATAL_ERROR "${file}:1:1: error: there is no such file")
        endif()
        read_as_string_literals("${file}" more)
        string(APPEND literals "\n\"\\n\"\n${more}")
        name_as_dependency("${file}" file)
        string(APPEND dependencies " ${file}")
    endforeach()
    set(members "\n    static constexpr int unleft_own_size = ${own_size};\n")
    set(includes "\n#include <unleft/notation/common/added_declarations.hpp>\n")
endif()
if(NOT "${START}" STREQUAL "")
    string(HEX "${START}" start)
    as_string_literals("${start}" start)
    string(APPEND members "\n    static constexpr std::string_view unleft_start = ${start};\n")
endif()

escaped_for_depfile("${HEADER}" target)
file(WRITE "${HEADER}.d" "${target}: ${dependencies}\n")
get_filename_component(source_name "${FILE}" NAME)
set(text "// Generated from ${source_name}; edit that file instead.
#pragma once

#include <unleft/unleft.hpp>
${includes}
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored \"-Woverlength-strings\"
struct ${NAME} : unleft::grammar<
${literals},
unleft::notation::${NOTATION}> {${members}};
#pragma GCC diagnostic pop
")
if(PRECOMPILE_WITH)
    list(TRANSFORM WITH PREPEND "--with=")
    if(NOT "${START}" STREQUAL "")
        list(APPEND WITH "--start=${START}")
    endif()
    execute_process(COMMAND "${PRECOMPILE_WITH}" precompile "${FILE}" --name "${NAME}" --notation "${NOTATION}" ${WITH}
        OUTPUT_FILE "${HEADER}.new" COMMAND_ERROR_IS_FATAL ANY)
else()
    file(WRITE "${HEADER}.new" "${text}")
endif()
if(is_one_missing) # any file in the folder leads here, which is no reason to compile again
    file(COPY_FILE "${HEADER}.new" "${HEADER}" ONLY_IF_DIFFERENT)
else()
    file(RENAME "${HEADER}.new" "${HEADER}")
endif()
