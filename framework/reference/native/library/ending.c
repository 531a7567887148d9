/* The ways a program ends, and the source line that a run-time error names.
 * `ending_of` in the Rust crate reads these messages and statuses back. */

enum status { FINISHED = 0, CANNOT_RUN = 2, FAULTED = 3, CRASHED = 4 };

/* As in framework_runtime::FaultKind, by number. */
enum { STACK_OVERFLOW = 7, INVALID_ADDRESS = 8, UNDEFINED_EXTERNAL = 14 };
static const char *const faults[][2] = {
    {0, 0},
    {"division-by-zero", "division by zero"},
    {"index-out-of-range", "index out of range"},
    {"bad-dimension", "the array has no such dimension"},
    {"null-reference", "use of a null reference"},
    {"negative-size", "negative array size"},
    {"heap-exhausted", "heap exhausted"},
    {"stack-overflow", "stack overflow"},
    {"invalid-address", "invalid memory address"},
    {"overflow", "integer overflow"},
    {"wrong-type", "an operand has the wrong type"},
    {"undeclared-variable", "use of an undeclared variable"},
    {"missing-return", "the function ended without returning a value"},
    {"bad-input", "the input does not hold a number of the right kind"},
    {"undefined-external", "call of an external function that is not defined"},
};

/* What the directive `source_line` records. The address counts from the entry itself. */
enum role { STATEMENT, FUNCTION, END_OF_CODE };
struct line_entry {
    int32_t address;
    uint32_t line, role;
};

/* A program need not supply these. The linker marks the ends of the section. */
extern const struct line_entry __start_program_lines[] __attribute__((weak));
extern const struct line_entry __stop_program_lines[] __attribute__((weak));
extern const char source_name[] __asm__("program.source_name") __attribute__((weak));

/* The return address of the program's latest call out of its own code. */
FOR_ASSEMBLY volatile uintptr_t latest_call;

/* The last entry at or before `address`, or null if that is not in the program's code. */
static const struct line_entry *entry_for(uintptr_t address, enum role least) {
    const struct line_entry *best = NULL;
    uintptr_t best_start = 0;
    for (const struct line_entry *entry = __start_program_lines; entry < __stop_program_lines; entry++) {
        uintptr_t start = (uintptr_t)entry + entry->address;
        if (entry->role >= least && best_start <= start && start <= address) {
            best = entry;
            best_start = start;
        }
    }
    return best && best->role != END_OF_CODE ? best : NULL;
}

/* The line of the statement or function that was running, or 0. Outside the
 * program's code, that is the one which called out. */
static uint32_t line_at(uintptr_t address, enum role role) {
    const struct line_entry *entry = entry_for(address, role);
    if (!entry && latest_call) entry = entry_for(latest_call - 1, role);
    return entry ? entry->line : 0;
}

static _Noreturn void leave(enum status status, uint32_t line, const char *heading, const char *text) {
    const char *file = source_name ? source_name : "program";
    if (line) fprintf(stderr, "%s:%u: %s: %s\n", file, line, heading, text);
    else fprintf(stderr, "%s: %s: %s\n", file, heading, text);
    _exit(status);
}

/* A closed pipe does not get here: SIGPIPE ends the program without a word. */
static _Noreturn void output_failed(void) {
    leave(CANNOT_RUN, 0, "cannot write the output", strerror(errno));
}

static void flush_output(void) {
    if (fflush(stdout) == EOF) output_failed();
}

/* For code that breaks the machine's rules, as no correct compiler's does. */
static _Noreturn void crash(uint32_t line, const char *reason) {
    fflush(stdout);
    leave(CRASHED, line, "crashed", reason);
}

FOR_ASSEMBLY _Noreturn void fault(uint32_t kind, uint32_t line) {
    if (kind == 0 || kind >= sizeof faults / sizeof *faults)
        crash(0, "runtime.fault was reached without the number of a run-time error in %edi");
    char heading[64];
    snprintf(heading, sizeof heading, "run-time error[%s]", faults[kind][0]);
    fflush(stdout);
    leave(FAULTED, line, heading, faults[kind][1]);
}

FOR_ASSEMBLY _Noreturn void undefined_external(void) {
    fault(UNDEFINED_EXTERNAL, line_at(0, STATEMENT));
}

FOR_ASSEMBLY _Noreturn void misaligned_call(const char *callee) {
    char reason[160];
    snprintf(reason, sizeof reason, "%%rsp was not a multiple of 16 at a call of %s", callee);
    crash(line_at(0, STATEMENT), reason);
}

/* What `with_watched_calls` records for each call: its address in 32 bits, then the callee's name. */
extern const char __start_program_calls[] __attribute__((weak));
extern const char __stop_program_calls[] __attribute__((weak));

/* The callee of the last watched call at or before `address`. */
static const char *callee_at(uintptr_t address) {
    const char *callee = "a function";
    uint32_t start, best_start = 0;
    for (const char *entry = __start_program_calls; entry < __stop_program_calls; entry += strlen(entry) + 1) {
        memcpy(&start, entry, sizeof start);
        entry += sizeof start;
        if (best_start <= start && start <= address) {
            callee = entry;
            best_start = start;
        }
    }
    return callee;
}

/* `changed` names a register that the call at `address` should have preserved. If it is null, %rsp was misaligned. */
FOR_ASSEMBLY _Noreturn void broken_call(const char *changed, uintptr_t address) {
    latest_call = address;
    if (!changed) misaligned_call(callee_at(address));
    char reason[160];
    snprintf(reason, sizeof reason, "%.60s returned with %%%s changed, which every function must preserve",
             callee_at(address), changed);
    crash(line_at(0, STATEMENT), reason);
}

/* `changed` names a register that program.main should have preserved, or is null. */
FOR_ASSEMBLY _Noreturn void finish(const char *changed) {
    if (changed) {
        char reason[160];
        snprintf(reason, sizeof reason,
                 "program.main returned with %%%s changed, which every function must preserve", changed);
        crash(0, reason);
    }
    flush_output();
    exit(FINISHED);
}
