module m;
procedure p(a: char[268435457]); //~ error array-size
begin
end p;
begin
end m.
