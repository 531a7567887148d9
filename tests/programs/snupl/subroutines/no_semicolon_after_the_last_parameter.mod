module m;
procedure p(a: integer;); begin end p; //~ error syntax
begin
end m.
