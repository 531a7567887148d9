"" "one", "it's" //~ tokens STRING STRING , STRING
