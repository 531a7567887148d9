/* The shortest decimal digits that read back as a given double.
 *
 * This is Steele and White's free-format algorithm. The value and the distances
 * to the midpoints between it and its neighbours are exact fractions over one
 * denominator. Digits are produced until the number so far lies between those
 * midpoints. printf cannot do this: it rounds to a length that it is told. */

/* A natural number, lowest limb first. The largest here has under 1100 bits. */
struct big {
    int length;
    uint64_t limbs[20];
};

static void big_multiply(struct big *number, uint64_t factor) {
    unsigned __int128 carry = 0;
    for (int i = 0; i < number->length; i++) {
        carry += (unsigned __int128)number->limbs[i] * factor;
        number->limbs[i] = (uint64_t)carry;
        carry >>= 64;
    }
    if (carry) number->limbs[number->length++] = (uint64_t)carry;
}

/* value * 2^twos * 10^tens, where negative exponents count as 0. */
static struct big big_from(uint64_t value, int twos, int tens) {
    struct big number = {1, {value}};
    for (; twos > 0; twos -= 60) big_multiply(&number, 1ull << (twos < 60 ? twos : 60));
    for (; tens > 0; tens--) big_multiply(&number, 10);
    return number;
}

/* The sign of a + b - c. */
static int big_sum_compare(const struct big *a, const struct big *b, const struct big *c) {
    __int128 carry = 0;
    uint64_t any = 0;
    for (int i = 0; i < a->length || i < b->length || i < c->length; i++) {
        carry += (__int128)a->limbs[i] + b->limbs[i] - c->limbs[i];
        any |= (uint64_t)carry;
        carry >>= 64;
    }
    return carry < 0 ? -1 : carry > 0 || any;
}

static void big_subtract(struct big *number, const struct big *smaller) {
    __int128 carry = 0;
    for (int i = 0; i < number->length; i++) {
        carry += (__int128)number->limbs[i] - smaller->limbs[i];
        number->limbs[i] = (uint64_t)carry;
        carry >>= 64;
    }
}

/* Writes the digits of the positive, finite double with these bits, and gives
 * their number. The first digit counts 10^*exponent. */
static int shortest_digits(uint64_t bits, char digits[static 18], int *exponent) {
    static const struct big zero;
    uint64_t fraction = bits & ((1ull << 52) - 1);
    int biased = (int)(bits >> 52);
    uint64_t mantissa = biased ? fraction | 1ull << 52 : fraction;
    /* In quarters of the last place, since below a power of two the neighbour is half as far. */
    int twos = (biased ? biased : 1) - 1075 - 2;
    /* Reading rounds a midpoint to the even mantissa. */
    int strict = mantissa & 1;

    /* 1233 / 4096 is just under log10(2). Start too low, and go up until the value is below 1. */
    int tens = ((twos + 65 - __builtin_clzll(mantissa)) * 1233 >> 12) - 1;
    struct big rest = big_from(4 * mantissa, twos, -tens), unit = big_from(1, -twos, tens);
    struct big above = big_from(2, twos, -tens), below = big_from(fraction ? 2 : 1, twos, -tens);
    for (; big_sum_compare(&rest, &above, &unit) >= strict; tens++) big_multiply(&unit, 10);
    *exponent = tens - 1;

    for (int count = 0;;) {
        big_multiply(&rest, 10);
        big_multiply(&above, 10);
        big_multiply(&below, 10);
        char digit = '0';
        for (; big_sum_compare(&rest, &zero, &unit) >= 0; digit++) big_subtract(&rest, &unit);
        int may_round_down = big_sum_compare(&below, &zero, &rest) >= strict;
        int may_round_up = big_sum_compare(&rest, &above, &unit) >= strict;
        if (may_round_up && (!may_round_down || big_sum_compare(&rest, &rest, &unit) >= 0)) digit++;
        digits[count++] = digit;
        if (may_round_down || may_round_up) return count;
    }
}
