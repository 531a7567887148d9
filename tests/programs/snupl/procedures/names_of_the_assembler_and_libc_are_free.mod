module m;
var rax, stdout, _start: integer;
procedure exit(push: integer); begin WriteInt(push) end exit;
function malloc: integer; begin return 2 end malloc;
procedure print_i32; begin WriteInt(3) end print_i32;
procedure main; begin exit(1); exit(malloc()); print_i32() end main;
begin
  rax := 4; stdout := 5; _start := 6;
  main(); WriteInt(rax); WriteInt(stdout); WriteInt(_start) //~ prints "123456"
end m.
