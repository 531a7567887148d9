#include <stdio.h>

int numbers[1000000];

void sort(int a[], int low, int high) {
    if (low >= high) return;
    int pivot = a[(low + high) / 2], i = low, j = high;
    while (i <= j) {
        while (a[i] < pivot) i++;
        while (a[j] > pivot) j--;
        if (i <= j) {
            int swapped = a[i];
            a[i++] = a[j];
            a[j--] = swapped;
        }
    }
    sort(a, low, j);
    sort(a, i, high);
}

int main(void) {
    int n, rounds, seed = 0, checksum = 0;
    if (scanf("%d %d", &n, &rounds) != 2) return 1;
    for (; rounds > 0; rounds--) {
        for (int i = 0; i < n; i++) numbers[i] = seed = (seed * 1021 + 24631) % 1048573;
        sort(numbers, 0, n - 1);
        checksum += numbers[n / 3];
    }
    printf("%d\n", checksum);
}
