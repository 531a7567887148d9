module m;

function find(c: char; among: char[]): integer;
var i: integer;
begin
  while (among[i] # '\0') do
    if (among[i] = c) then return i end;
    i := i + 1
  end;
  return -1
end find;

function evaluate(code: char[]): integer;
var stack: integer[8]; top, at, digit, right: integer;
begin
  while (code[at] # '\0') do
    digit := find(code[at], "0123456789");
    if (digit >= 0) then
      stack[top] := digit; top := top + 1
    else
      top := top - 1; right := stack[top];
      if (code[at] = '+') then stack[top - 1] := stack[top - 1] + right end;
      if (code[at] = '-') then stack[top - 1] := stack[top - 1] - right end;
      if (code[at] = '*') then stack[top - 1] := stack[top - 1] * right end
    end;
    at := at + 1
  end;
  return stack[0]
end evaluate;

begin
  WriteInt(evaluate("34+5*")); WriteLn(); //~ prints "35\n"
  WriteInt(evaluate("199*-82-*")); WriteLn() //~ prints "-480\n"
end m.
