module m;
procedure p; begin end p; //~ tree (Procedure p Parameters Variables Body p)
begin
end m.
