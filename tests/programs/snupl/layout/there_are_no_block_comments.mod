/* a */ //~ tokens / * IDENT * /
