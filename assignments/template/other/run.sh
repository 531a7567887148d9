# Runs your compiler with the arguments STAGE INPUT OUTPUT.
# TODO: Replace the last line, as with `exec target/compiler "$@"` or `exec python3 src/main.py "$@"`.

echo '{"failure": {"unfinished": {"message": "Start your compiler here", "location": "src/run.sh:4"}}}' > "$3"
