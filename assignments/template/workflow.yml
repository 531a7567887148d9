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
          FRAMEWORK_URL: ${{ vars.FRAMEWORK_URL }}
        run: |
          {{install}}
      - run: framework test
