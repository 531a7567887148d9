# Builds your compiler, if it needs building. Put what it makes in target/, as in:
#
#   mkdir -p target && cc -O1 -o target/compiler src/*.c
