end m. //~ tokens end IDENT .
$$ anything goes //~ warning trailing-text
