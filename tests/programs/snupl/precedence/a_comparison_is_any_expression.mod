module m;
begin
  if (a < b) then end; //~ tree (If (Less a b) Then Else)
  while (a # b) do end; //~ tree (While (NotEqual a b) Do)
  x[a = b] := (a > b); //~ tree (Assign (Index x (Equal a b)) (Group (Greater a b)))
  return a <= b //~ tree (Return (LessOrEqual a b))
end m.
