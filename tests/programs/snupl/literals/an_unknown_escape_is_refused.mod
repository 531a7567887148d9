"a\tb" "a\qb" //~ error invalid-token
