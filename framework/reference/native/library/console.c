/* The routines that print and read, as framework_runtime::Console does.
 *
 * They go through stdio, so that they interleave with externals such as puts,
 * but take no lock: a program has one thread. */

static inline void put_byte(int byte) {
    if (putc_unlocked(byte, stdout) == EOF) output_failed();
}

static void put_bytes(const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) put_byte(bytes[i]);
}

/* Callers need not extend a byte to the whole register. */
FOR_ASSEMBLY void print_char(uint32_t byte) {
    put_byte(byte & 0xff);
}

FOR_ASSEMBLY void print_string(const char *text) {
    put_bytes(text, strlen(text));
}

FOR_ASSEMBLY void print_chars(const char *text, int32_t limit) {
    if (limit > 0) put_bytes(text, strnlen(text, limit));
}

FOR_ASSEMBLY void print_i64(int64_t value) {
    char text[20], *end = text + sizeof text, *start = end;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do *--start = '0' + rest % 10;
    while (rest /= 10);
    if (value < 0) *--start = '-';
    put_bytes(start, end - start);
}

FOR_ASSEMBLY void print_i32(int32_t value) {
    print_i64(value);
}

/* As framework_runtime::format_double spells it. */
FOR_ASSEMBLY void print_f64(double value) {
    const uint64_t sign = 1ull << 63, infinity = 0x7ffull << 52;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t magnitude = bits & ~sign;
    if (magnitude > infinity) return print_string("NaN");
    if (bits & sign) put_byte('-');
    if (magnitude == infinity) return print_string("Infinity");
    if (magnitude == 0) return print_string("0.0");

    char digits[18];
    int exponent, count = shortest_digits(magnitude, digits, &exponent);
    int plain = -4 <= exponent && exponent < 6;
    /* The position in `digits` of the units. Zeros fill in on both sides. */
    int units = plain ? exponent : 0;
    for (int i = units < 0 ? units : 0; i < count || i <= units + 1; i++) {
        put_byte(0 <= i && i < count ? digits[i] : '0');
        if (i == units) put_byte('.');
    }
    if (!plain) {
        put_byte('e');
        print_i64(exponent);
    }
}

static int get_byte(void) {
#ifdef __GLIBC__
    if (stdin->_IO_read_ptr < stdin->_IO_read_end) return getc_unlocked(stdin);
#endif
    /* A prompt must show before the program waits. */
    flush_output();
    clearerr(stdin);
    return getc_unlocked(stdin);
}

static int is_separator(int byte) {
    return byte == ' ' || byte == '\t' || byte == '\n' || byte == '\r';
}

/* Skips white space and takes the next word, with the one separator after it.
 * The word lasts until the next call. */
static const char *read_word(void) {
    static char *word;
    static size_t capacity;
    int byte;
    do byte = get_byte();
    while (is_separator(byte));
    for (size_t length = 0;; byte = get_byte()) {
        if (length == capacity && !(word = realloc(word, capacity = 2 * capacity + 64)))
            crash(0, "a word of the input does not fit in memory");
        if (byte == EOF || is_separator(byte)) {
            word[length] = 0;
            return word;
        }
        /* A zero byte is no more part of a number than this is, and must not end the word. */
        word[length++] = byte ? byte : '?';
    }
}

static size_t leading_digits(const char *text) {
    size_t count = 0;
    while ('0' <= text[count] && text[count] <= '9') count++;
    return count;
}

/* What follows an optional sign and at least one digit, or null if they are not there. */
static const char *after_integer(const char *word) {
    word += *word == '+' || *word == '-';
    size_t count = leading_digits(word);
    return count ? word + count : NULL;
}

FOR_ASSEMBLY uint32_t read_i32_or_zero(void) {
    const char *word = read_word(), *digits = word + (*word == '-');
    uint32_t value = 0;
    for (size_t i = 0, count = leading_digits(digits); i < count; i++) value = 10 * value + (digits[i] - '0');
    return *word == '-' ? -value : value;
}

FOR_ASSEMBLY uint32_t read_i32(void *target) {
    const char *word = read_word(), *rest = after_integer(word);
    if (!rest || *rest) return 0;
    long wide = strtol(word, NULL, 10);
    int32_t value = (int32_t)wide;
    if (value != wide) return 0;
    memcpy(target, &value, sizeof value);
    return 1;
}

FOR_ASSEMBLY uint32_t read_f64(void *target) {
    const char *word = read_word(), *rest = after_integer(word);
    if (rest && *rest == '.') rest += 1 + leading_digits(rest + 1);
    if (!rest || *rest) return 0;
    double value = strtod(word, NULL);
    memcpy(target, &value, sizeof value);
    return 1;
}

FOR_ASSEMBLY int32_t compare_strings(const char *left, const char *right) {
    int order = strcmp(left, right);
    return (order > 0) - (order < 0);
}
