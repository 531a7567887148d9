+ - * / //~ tokens + - * /
