#include <stdbool.h>
#include <stdio.h>

bool columns[12], rising[23], falling[23];

void mark(long row, long column, bool taken) {
    columns[column] = taken;
    rising[row + column] = taken;
    falling[row - column + 11] = taken;
}

long place(long row) {
    if (row == 12) return 1;
    long ways = 0;
    for (long column = 0; column < 12; column++) {
        if (!columns[column] && !rising[row + column] && !falling[row - column + 11]) {
            mark(row, column, true);
            ways += place(row + 1);
            mark(row, column, false);
        }
    }
    return ways;
}

int main(void) {
    printf("%ld\n", place(0));
}
