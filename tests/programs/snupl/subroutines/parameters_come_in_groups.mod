module m;
procedure p(a, b: integer; text: char[]); //~ tree (Parameters (Declare a b integer) (Declare text char[]))
begin
end p;
begin
end m.
