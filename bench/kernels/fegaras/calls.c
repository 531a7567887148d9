#include <stdio.h>

static int seed = 1, x, y, farthest;

static int random_below(int bound) {
    seed = (seed * 1021 + 24631) % 1048573;
    return seed % bound;
}
static int absolute(int a) { return a < 0 ? -a : a; }
static int max(int a, int b) { return a > b ? a : b; }
static int min(int a, int b) { return a < b ? a : b; }
static int clamp(int a) { return max(-5000, min(a, 5000)); }
static int moved(int a) { return clamp(a + random_below(7) - 3); }
static void step(void) {
    x = moved(x);
    y = moved(y);
    farthest = max(farthest, absolute(x) + absolute(y));
}

int main(void) {
    int n;
    if (scanf("%d", &n) != 1) return 1;
    for (int i = 1; i <= n; i++) step();
    printf("%d\n", farthest * 10000 + absolute(x - y));
}
