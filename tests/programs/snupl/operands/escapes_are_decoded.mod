module m;
begin
  p('a', '\n', "tab\there", "") //~ tree (Call p 'a' '\n' "tab\there" "")
end m.
