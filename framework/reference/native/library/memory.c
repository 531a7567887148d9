/* The program's heap and stack.
 *
 * Both are reserved whole and paid for page by page. They ask for fixed
 * addresses, so that a program which misuses a pointer does the same every time. */

#define HEAP_ADDRESS 0x100000000000ul
#define STACK_ADDRESS 0x200000000000ul
#define MEGABYTE (1ul << 20)

/* No access is allowed just below the stack, for further than the largest frame reaches. */
#define GUARD_BYTES (STATIC_BYTES + 64 * MEGABYTE)

static char *reserve(uintptr_t address, size_t bytes, int protection) {
    void *start = mmap((void *)address, bytes, protection, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

static char *heap_next;
static size_t heap_left;

/* Under a tight limit on address space, a smaller heap is better than none. */
static __attribute__((noinline)) void make_heap(void) {
    size_t bytes = HEAP_BYTES;
    while (!(heap_next = reserve(HEAP_ADDRESS, bytes, PROT_READ | PROT_WRITE)) && bytes > 4 * MEGABYTE) bytes /= 2;
    if (!heap_next) return;
    heap_left = bytes;
    /* Large pages save most page faults, but a small program should not have to clear one. */
    madvise(heap_next + 2 * MEGABYTE, bytes - 2 * MEGABYTE, MADV_HUGEPAGE);
}

/* Nothing is ever freed, so new memory is still zero. */
FOR_ASSEMBLY void *allocate(int32_t wanted) {
    size_t bytes = wanted ? ((size_t)wanted + 7) & ~7ul : 8;
    if (__builtin_expect(!heap_next, 0)) make_heap();
    if (wanted < 0 || bytes > heap_left) return NULL;
    heap_left -= bytes;
    heap_next += bytes;
    return heap_next - bytes;
}

/* The lowest byte of the stack. */
static char *stack_end;

/* Gives the address just above the stack. */
static char *make_stack(void) {
    /* The last page stays out of bounds, like the guard. */
    char *guard = reserve(STACK_ADDRESS, GUARD_BYTES + STACK_BYTES + 4096, PROT_NONE);
    if (!guard || mprotect(guard + GUARD_BYTES, STACK_BYTES, PROT_READ | PROT_WRITE))
        leave(CANNOT_RUN, 0, "cannot reserve the stack", strerror(errno));
    stack_end = guard + GUARD_BYTES;
    return stack_end + STACK_BYTES;
}

/* Whether a refused access is the stack's growing too far, and not a wild pointer's doing. */
static int is_stack_overflow(uintptr_t address, uintptr_t stack_pointer) {
    /* Pushes, the red zone and the C library's probes reach a little below %rsp. */
    const uintptr_t reach = 65536, end = (uintptr_t)stack_end;
    return address < end && address + reach >= stack_pointer && end - address < (4ul << 30);
}
