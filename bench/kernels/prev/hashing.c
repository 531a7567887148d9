#include <stdio.h>

struct entry {
    long key, count;
    struct entry *next;
};

struct entry pool[20000], *buckets[4093];
long used;

struct entry *find(long key) {
    struct entry *link = buckets[key % 4093], *result = NULL;
    while (link && !result) {
        if (link->key == key) result = link;
        else link = link->next;
    }
    if (!result) {
        result = &pool[used++];
        result->key = key;
        result->next = buckets[key % 4093];
        buckets[key % 4093] = result;
    }
    return result;
}

int main(void) {
    long seed = 0, total = 0;
    for (long i = 1; i <= 4000000; i++) {
        seed = (seed * 48271 + 11) % 2147483647;
        struct entry *found = find(seed % 20000);
        found->count++;
        total += found->count;
    }
    printf("%ld\n", total);
}
