/* Hints to the compiler, for the few paths on which nanoseconds count. */
#ifndef CORE_BASE_COMPILER_H
#define CORE_BASE_COMPILER_H

/* Always inlined, so that each constant argument compiles to code for that case alone. */
#define SPECIALISED static inline __attribute__((always_inline))
/* Never inlined, so that its caller pays nothing for its registers and stack. */
#define OUT_OF_LINE static __attribute__((noinline))

#define USUALLY(condition) __builtin_expect(!!(condition), 1)
#define RARELY(condition) __builtin_expect(!!(condition), 0)

#endif
