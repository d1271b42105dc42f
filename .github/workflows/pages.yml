# Checks the book, and publishes it if every check passes.
# In the repository's settings, set Pages > Source to "GitHub Actions".
name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest # which has Chrome, for the tests of the site
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
      - run: make test # builds the site that it checks
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
      - id: online
        name: Gather what Colab and Binder open, if _config.yml names the repository
        run: |
          grep -q '^repository:' _config.yml || exit 0
          .venv/bin/lifelaws notebooks --out _build/online
          cp _build/html/*.whl _build/online
          cd _build/online
          echo "./$(ls *.whl)[book]" > requirements.txt
          echo python-3.11 > runtime.txt
          echo wanted=true >> "$GITHUB_OUTPUT"
      - if: steps.online.outputs.wanted
        uses: actions/upload-artifact@v7
        with:
          name: notebooks
          path: _build/online
    outputs:
      online: ${{ steps.online.outputs.wanted }}

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  # Colab opens only notebooks that are on GitHub. This job replaces the branch "notebooks".
  notebooks:
    needs: build
    if: needs.build.outputs.online
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - run: git switch --orphan notebooks
      - uses: actions/download-artifact@v8
        with:
          name: notebooks
      - run: |
          git add --all
          git -c user.name="github-actions[bot]" \
            -c user.email="41898282+github-actions[bot]@users.noreply.github.com" \
            commit --message "The notebooks of $GITHUB_SHA"
          git push --force origin notebooks
