//
@ //~ error invalid-token
