/* Starts the program on its own stack, and explains the signals that stop it. */

/* Whether memory and registers that hold nothing defined are filled with junk. */
FOR_ASSEMBLY volatile char junk_wanted;

/* Where errors are reported from, since the program's stack may be full or lost. */
FOR_ASSEMBLY char spare_stack[1 << 17] __attribute__((aligned(16)));

_Noreturn void run_program(char *stack) __asm__("runtime.run_program");

static void on_signal(int number, siginfo_t *details, void *context) {
    const greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    uintptr_t code = registers[REG_RIP], address = (uintptr_t)details->si_addr;
    if (number == SIGFPE)
        crash(line_at(code, STATEMENT),
              "a division trapped: its divisor was zero, or its quotient did not fit (is %rdx the dividend's sign?)");
    if (number == SIGILL || number == SIGTRAP)
        crash(line_at(code, STATEMENT), "the processor met something that is not an instruction");
    /* An address that no page can have is refused before the jump, at the `ret` itself. */
    const unsigned char ret = 0xc3;
    if (address == code || (details->si_code == SI_KERNEL && *(unsigned char *)code == ret))
        crash(0, "a jump or return led outside the code: is %rsp at `ret` what it was on entry?");
    if (is_stack_overflow(address, registers[REG_RSP])) fault(STACK_OVERFLOW, line_at(code, FUNCTION));
    fault(INVALID_ADDRESS, line_at(code, STATEMENT));
}

static void catch_signals(void) {
    static const int caught[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP};
    sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL);
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t i = 0; i < sizeof caught / sizeof *caught; i++) sigaction(caught[i], &action, NULL);
    /* Whoever started the program may have left these ignored or blocked. */
    signal(SIGPIPE, SIG_DFL);
    sigprocmask(SIG_SETMASK, &action.sa_mask, NULL);
}

int main(void) {
    static char output_buffer[1 << 16];
    setvbuf(stdout, output_buffer, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF, sizeof output_buffer);
    catch_signals();
    char *stack = make_stack();
    const char *junk = getenv("FRAMEWORK_JUNK");
    junk_wanted = junk && *junk && strcmp(junk, "0");
    if (junk_wanted) memset(stack - MEGABYTE, 0xa5, MEGABYTE);
    run_program(stack);
}
