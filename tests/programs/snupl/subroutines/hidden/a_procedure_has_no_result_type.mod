module m;
procedure p(): integer; begin end p; //~ error syntax
begin
end m.
