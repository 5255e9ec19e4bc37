#pragma once

// Forced inlining makes an optimised parser fast. Without optimisation it only makes stack frames huge, because
// compilers then give every inlined variable a place of its own.
#ifdef __OPTIMIZE__
#define UNLEFT_DETAIL_INLINE [[gnu::always_inline]]
#else
#define UNLEFT_DETAIL_INLINE
#endif
