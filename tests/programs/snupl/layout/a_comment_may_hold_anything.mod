// "unclosed 'quote $ % & { é
a / b //~ tokens IDENT / IDENT
