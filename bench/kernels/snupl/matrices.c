#include <stdio.h>

int a[200 * 200], b[200 * 200], c[200 * 200];

void fill(int width, int *m, int n, int seed) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            seed = (seed * 75 + 74) % 65537;
            m[i * width + j] = seed / 1000;
        }
    }
}

void multiply(int width, int *product, int *left, int *right, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            int sum = 0;
            for (int k = 0; k < n; k++) sum += left[i * width + k] * right[k * width + j];
            product[i * width + j] = sum % 101;
        }
    }
}

int trace(int width, int *m, int n) {
    int sum = 0;
    for (int i = 0; i < n; i++) sum += m[i * width + i];
    return sum;
}

int main(void) {
    int n, rounds;
    if (scanf("%d %d", &n, &rounds) != 2) return 1;
    fill(200, a, n, 1);
    fill(200, b, n, 2);
    for (; rounds > 0; rounds -= 2) {
        multiply(200, c, a, b, n);
        multiply(200, a, c, b, n);
    }
    printf("%d\n", trace(200, a, n));
}
