#include <stdio.h>
#include <stdlib.h>

int run(int *code, int length, int a) {
    int b = 0;
    for (int next = 0; next < length; next++) {
        switch (code[next]) {
        case 0: a += b; break;
        case 1: b = a / 3; break;
        case 2: a += 17; break;
        case 3: if (a < b) next++; break;
        case 4: a /= 2; break;
        case 5: b += next; break;
        default: a %= 1000;
        }
    }
    return a + b;
}

int main(void) {
    int *code = calloc(200, sizeof *code), seed = 0, result = 0;
    for (int i = 0; i < 200; i++) {
        seed = (seed * 75 + 74) % 65537;
        code[i] = seed / 9400;
    }
    for (int i = 0; i < 200000; i++) result = run(code, 200, result + i);
    printf("%d\n", result);
}
