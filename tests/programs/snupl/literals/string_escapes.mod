"a\tb\n" "say \"hi\"" "\\" "\'" //~ tokens STRING STRING STRING STRING
