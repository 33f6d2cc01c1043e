/* The .NET runtime aborts the process when it starts on too old a CPU, so this check has to live outside it. */
#include "earc.h"

const char *earc_check_cpu(void) {
#if defined(__x86_64__)
#define HAS(feature) __builtin_cpu_supports(feature)
    __builtin_cpu_init();
    int level = 1;
    if (HAS("sse4.2") && HAS("popcnt")) level = 2;
    if (level == 2 && HAS("avx2") && HAS("fma") && HAS("bmi") && HAS("bmi2")) level = 3;
    if (level == 3 && HAS("avx512f") && HAS("avx512bw") && HAS("avx512cd") && HAS("avx512dq") && HAS("avx512vl")) level = 4;

    static const char *const needs[] = {
        [2] = "libearc needs a CPU with SSE4.2 (x86-64-v2)",
        [3] = "this libearc needs a CPU with AVX2 (x86-64-v3); build one for this CPU with ./build.sh pack --cpu x86-64-v2",
        [4] = "this libearc needs a CPU with AVX-512 (x86-64-v4); build another with ./build.sh pack --cpu x86-64-v3 or x86-64-v2",
    };
    if (level < EARC_X86_LEVEL) return needs[level < 2 ? 2 : EARC_X86_LEVEL];
#endif
    return NULL;
}
