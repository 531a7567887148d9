#include <stdio.h>
#include <stdlib.h>

struct tree {
    struct tree *left;
    int key;
    struct tree *right;
};

struct tree *insert(struct tree *t, int key) {
    if (!t) {
        t = malloc(sizeof *t);
        *t = (struct tree){NULL, key, NULL};
        return t;
    }
    if (key < t->key) t->left = insert(t->left, key);
    else t->right = insert(t->right, key);
    return t;
}

int depths(struct tree *t, int depth) {
    if (!t) return 0;
    return depth + depths(t->left, depth + 1) + depths(t->right, depth + 1);
}

int main(void) {
    int n, rounds, seed = 0, total = 0;
    if (scanf("%d %d", &n, &rounds) != 2) return 1;
    for (int round = 1; round <= rounds; round++) {
        struct tree *root = NULL;
        for (int i = 1; i <= n; i++) {
            seed = (seed * 1021 + 24631) % 1048573;
            root = insert(root, seed);
        }
        total += depths(root, 1);
    }
    printf("%d\n", total);
}
