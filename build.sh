#!/usr/bin/env bash
# Builds, serves, tests, times or packages Saltus. It needs Go and Node, and fetches the rest.
# SALTUS_THUMBNAILS=0 leaves out the gallery's pictures.
set -euo pipefail
cd "$(dirname "$0")"

lint_version=2.15.0
# Those whose tests follow no long trajectories.
quick_packages=(./internal/... ./models ./core/internal/{catalog,expr,generate,kernel,lab,lang,linear,ode,option,root,sheet,worker}/...)
export PATH="$PWD/node_modules/.bin:$PATH"

install_packages() {
  if ! cmp -s package-lock.json node_modules/.installed-lock; then
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed-lock
  fi
}

# Inlining swells the download, so it is off for code that runs rarely. A later pattern wins.
# usage: compile_wasm NAME PACKAGE TAGS [PATTERN...], where the patterns name more such code.
compile_wasm() {
  local flags=() pattern
  for pattern in "${@:4}" std gonum.org/v1/gonum/{lapack,blas,dsp}/... github.com/tidwall/... \
    saltus/core/internal/{lang/...,expr,orbit,search,paper,xpp,equilibrium,tangent,chaos,floquet} \
    saltus/core/internal/{studies/...,continuation,steady,locus,cyclelocus,loop,manifold} \
    github.com/hajimehoshi/ebiten/v2/internal/{shader,legacyshader,gamepad,vm}...; do
    flags+=("-gcflags=$pattern=-l")
  done
  for pattern in runtime internal/{runtime/...,abi,goarch,byteorder,strconv} math math/bits sync/atomic cmp slices encoding/binary; do
    flags+=("-gcflags=$pattern=")
  done
  GOOS=js GOARCH=wasm go build -tags "$3" -trimpath -buildvcs=false -ldflags='-s -w' "${flags[@]}" -o ".tools/$1.wasm" "$2"
}

build() {
  install_packages
  mkdir -p .tools
  compile_wasm first ./core/cmd/worker kernels,first saltus/...
  compile_wasm solver ./core/cmd/worker kernels
  compile_wasm view ./wasm/view kernels
  go build -buildvcs=false -o .tools/serve ./web/serve
  node web/build.mjs "$(go env GOROOT)/lib/wasm/wasm_exec.js"
}

lint() {
  if [[ "$(.tools/golangci-lint version --short 2>/dev/null)" != "$lint_version" ]]; then
    GOBIN="$PWD/.tools" go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$lint_version"
  fi
  .tools/golangci-lint run --allow-serial-runners ./...
  GOOS=js GOARCH=wasm .tools/golangci-lint run --allow-serial-runners --build-tags kernels ./wasm/... ./core/cmd/worker ./core/internal/kernel
  GOOS=js GOARCH=wasm .tools/golangci-lint run --allow-serial-runners --build-tags kernels,first ./core/cmd/worker
  check_scripts
}

check_scripts() {
  local project
  biome ci --error-on-warnings
  for project in web/{src,gallery,manual,offline,tests} bench; do
    tsc -p "$project"
  done
}

find_chromium() {
  CHROME=${CHROME:-$(command -v chromium || command -v chromium-browser || command -v google-chrome || true)}
  [[ -n $CHROME ]]
}

apt_install() {
  local as_root=()
  [[ $EUID == 0 ]] || as_root=(sudo -n)
  command -v apt-get >/dev/null &&
    "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# With CHROME empty, Playwright uses its own download.
install_chromium() {
  find_chromium || { apt_install chromium && find_chromium; } || playwright install chromium
  export CHROME
}

find_firefox() {
  FIREFOX=${FIREFOX:-$(command -v firefox-esr || command -v firefox || true)}
  [[ -n $FIREFOX ]]
}

install_firefox() {
  find_firefox || { apt_install firefox-esr && find_firefox; } || {
    echo "The tests need Firefox: install it, or set FIREFOX to its path." >&2
    return 1
  }
  export FIREFOX
}

find_webkit() {
  command -v WebKitWebDriver >/dev/null && command -v xvfb-run >/dev/null
}

install_webkit() {
  find_webkit || { apt_install webkit2gtk-driver xvfb xauth libgl1-mesa-dri libgles2 && find_webkit; } ||
    echo "WebKitGTK cannot be installed here, so the tests in WebKit are skipped." >&2
}

bench() {
  go build -buildvcs=false -o .tools/bench/saltus ./core/cmd/saltus
  esbuild bench/main.ts --bundle --platform=node --format=esm --packages=external --log-level=warning --outfile=.tools/bench/main.mjs
  node .tools/bench/main.mjs "$@"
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
quick)
  install_packages
  check_scripts
  go vet ./...
  go test "${quick_packages[@]}"
  ;;
test)
  build
  lint
  go test -timeout 30m ./...
  install_chromium
  install_firefox
  install_webkit
  playwright test
  ;;
package)
  build
  node web/package.mjs saltus-site.zip
  node web/package-command.mjs packages {linux,darwin,windows}/{amd64,arm64}
  echo "The site is in saltus-site.zip, and the command for each platform in packages/"
  ;;
bench)
  build >&2
  install_chromium >&2
  bench "${@:2}"
  ;;
*)
  echo "usage: ./build.sh [serve|quick|test|bench|package]" >&2
  exit 2
  ;;
esac
