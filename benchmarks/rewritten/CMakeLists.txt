add_benchmark(rewritten main.cpp
    calculator_by_hand.cpp calculator_as_written.cpp chains_by_hand.cpp chains_as_written.cpp)
if(BUILD_TESTING)
    _unleft_compile_together(benchmark_rewritten)
endif()
