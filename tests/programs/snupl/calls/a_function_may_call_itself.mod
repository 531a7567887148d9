module m;
function f(n: integer): integer;
begin
  return f(n) //~ tree (Return (Call:integer f#1 n#2:integer))
end f;
begin
end m.
