while café //~ error invalid-token
//~ hint \w also matches letters beyond ASCII
