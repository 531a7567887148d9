#include <stdio.h>

int steps(double x, double y) {
    double re = 0.0, im = 0.0;
    int count = 0;
    while (count < 200 && re * re + im * im <= 4.0) {
        double next = re * re - im * im + x;
        im = 2.0 * re * im + y;
        re = next;
        count++;
    }
    return count;
}

int main(void) {
    int size, total = 0;
    if (scanf("%d", &size) != 1) return 1;
    for (int row = 0; row < size; row++)
        for (int column = 0; column < size; column++)
            total += steps(2.5 * column / size - 2.0, 2.5 * row / size - 1.25);
    printf("%d\n", total);
}
