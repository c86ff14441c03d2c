#!/usr/bin/env bash
# Builds, serves or tests Saltus. It needs Go and Node, and fetches the rest.
set -euo pipefail
cd "$(dirname "$0")"

lint_version=2.15.0
export PATH="$PWD/node_modules/.bin:$PATH"

install_packages() {
  if ! cmp -s package-lock.json node_modules/.installed-lock; then
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed-lock
  fi
}

build() {
  install_packages
  mkdir -p .tools
  for program in solver view; do
    GOOS=js GOARCH=wasm go build -tags kernels -trimpath -buildvcs=false -ldflags='-s -w' -o ".tools/$program.wasm" "./wasm/$program"
  done
  go build -buildvcs=false -o .tools/serve ./web/serve
  rm -rf dist
  mkdir dist
  node web/build.mjs "$(go env GOROOT)/lib/wasm/wasm_exec.js"
}

lint() {
  if [[ "$(.tools/golangci-lint version --short 2>/dev/null)" != "$lint_version" ]]; then
    GOBIN="$PWD/.tools" go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$lint_version"
  fi
  .tools/golangci-lint run --allow-serial-runners ./...
  GOOS=js GOARCH=wasm .tools/golangci-lint run --allow-serial-runners --build-tags kernels ./wasm/... ./core/internal/kernel
  biome ci --error-on-warnings
  tsc -p web/src
  tsc -p web/tests
}

find_chromium() {
  CHROME=${CHROME:-$(command -v chromium || command -v chromium-browser || command -v google-chrome || true)}
  [[ -n $CHROME ]]
}

apt_chromium() {
  local as_root=()
  [[ $EUID == 0 ]] || as_root=(sudo -n)
  command -v apt-get >/dev/null &&
    "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium &&
    find_chromium
}

test_browser() {
  # With CHROME empty, Playwright uses its own download.
  find_chromium || apt_chromium || playwright install chromium
  CHROME=$CHROME playwright test
}

case "${1:-}" in
"")
  build
  echo "The site is in dist/"
  ;;
serve)
  build
  exec .tools/serve -port "${PORT:-8000}"
  ;;
test)
  build
  lint
  go test ./...
  test_browser
  ;;
*)
  echo "usage: ./build.sh [serve|test]" >&2
  exit 2
  ;;
esac
