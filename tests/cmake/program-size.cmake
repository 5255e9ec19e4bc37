# Compiles SOURCE without optimisation, and requires an object file of at most MOST_BYTES.
cmake_minimum_required(VERSION 3.21...3.31)

file(MAKE_DIRECTORY "${WORK}")
execute_process(COMMAND ${COMPILER} -O0 -c "${SOURCE}" -o "${WORK}/program.o" COMMAND_ERROR_IS_FATAL ANY)
file(SIZE "${WORK}/program.o" bytes)
file(REMOVE "${WORK}/program.o")
if(bytes GREATER MOST_BYTES)
    message(FATAL_ERROR "${SOURCE} compiles to ${bytes} bytes")
endif()
