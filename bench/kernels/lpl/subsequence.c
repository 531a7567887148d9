#include <stdio.h>
#include <stdlib.h>

int *letters(int n, int seed) {
    int *text = calloc(n, sizeof *text);
    for (int i = 0; i < n; i++) {
        seed = (seed * 75 + 74) % 65537;
        text[i] = seed / 8192;
    }
    return text;
}

int max(int a, int b) { return a < b ? b : a; }

int longest(int **table, int *a, int a_length, int *b, int b_length) {
    for (int i = 0; i < a_length; i++) {
        for (int j = 0; j < b_length; j++) {
            if (a[i] == b[j]) table[i + 1][j + 1] = table[i][j] + 1;
            else table[i + 1][j + 1] = max(table[i][j + 1], table[i + 1][j]);
        }
    }
    return table[a_length][b_length];
}

int main(void) {
    int **table = calloc(601, sizeof *table), total = 0;
    for (int i = 0; i < 601; i++) table[i] = calloc(601, sizeof **table);
    for (int i = 0; i < 60; i++) total += longest(table, letters(600, i), 600, letters(600, i + 100), 600);
    printf("%d\n", total);
}
