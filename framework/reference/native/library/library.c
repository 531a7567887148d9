/* The run-time library of native executables, as one translation unit.
 *
 * Everything in it is static or has a dot in its symbol, so a program's
 * external can only ever bind to the C library. */

#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

/* As in framework_runtime::limits. */
#define HEAP_BYTES 1073741824ul
#define STACK_BYTES 268435456ul
#define STATIC_BYTES 536870912ul

/* For what only the assembly files refer to, which the compiler cannot see. */
#define FOR_ASSEMBLY static __attribute__((used))

#include "ending.c"
#include "digits.c"
#include "console.c"
#include "memory.c"
#include "start.c"

__asm__(".include \"entry.s\"\n.include \"watch.s\"");
