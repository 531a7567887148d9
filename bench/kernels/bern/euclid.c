#include <stdio.h>

int main(void) {
    long total = 0;
    for (long i = 1; i <= 1000; i++) {
        for (long j = 1; j <= 1000; j++) {
            long a = i, b = j;
            while (a != b) {
                if (a > b) a -= b;
                else b -= a;
            }
            total += a;
        }
    }
    printf("%ld\n", total);
}
