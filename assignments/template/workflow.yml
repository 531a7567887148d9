name: Tests
on: [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - name: Install framework
        env:
          FRAMEWORK_URL: {% raw %}${{ vars.FRAMEWORK_URL }}{% endraw +%}
        run: |
{% for line in install %}
          {{ line }}
{% else %}
          test -n "$FRAMEWORK_URL" || { echo "Set the variable FRAMEWORK_URL to the address of the course's framework binary."; exit 1; }
          mkdir -p "$HOME/.local/bin"
          curl --fail --silent --show-error --location --output "$HOME/.local/bin/framework" "$FRAMEWORK_URL"
          chmod +x "$HOME/.local/bin/framework"
          echo "$HOME/.local/bin" >> "$GITHUB_PATH"
{% endfor %}
      - run: framework test
