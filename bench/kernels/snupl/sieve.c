#include <stdbool.h>
#include <stdio.h>

bool composite[1000000];

int primes(int limit) {
    int count = 0;
    for (int i = 0; i < limit; i++) composite[i] = false;
    for (int i = 2; i < limit; i++) {
        if (!composite[i]) {
            count++;
            for (int multiple = i + i; multiple < limit; multiple += i) composite[multiple] = true;
        }
    }
    return count;
}

int main(void) {
    int limit, rounds, total = 0;
    if (scanf("%d %d", &limit, &rounds) != 2) return 1;
    for (; rounds > 0; rounds--) total += primes(limit - rounds);
    printf("%d\n", total);
}
