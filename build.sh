#!/usr/bin/env bash
# Builds, tries, tests, measures or packs Earc. Needs only the .NET 10 SDK.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

has() { command -v "$1" >/dev/null; }

# Publishing restores compilers for this machine alone, which do not belong in the committed lock files.
publish() { dotnet publish Earc.Cli -c Release --artifacts-path artifacts/build -o artifacts/stage -v quiet \
    -p:NuGetLockFilePath=obj/publish.lock.json -p:RestoreLockedMode=false -p:RunAnalyzers=false "$@" >&2; }

build_native() {
    publish --use-current-runtime -p:PublishAot=true -p:IlcInstructionSet=native || return
    mv -f artifacts/stage/Earc.Cli artifacts/earc
    find artifacts/stage -maxdepth 1 -type f \( -iname '*highs*' -o -iname '*notice*' \) -exec mv -f {} artifacts/ \;
}

build_jit() {
    publish -p:UseAppHost=false
    rm -rf artifacts/jit artifacts/earc
    mv artifacts/stage artifacts/jit
    printf '#!/bin/sh\nexec dotnet "$(dirname "$(readlink -f "$0")")/jit/Earc.Cli.dll" "$@"\n' >artifacts/earc
    chmod +x artifacts/earc
}

build() {
    has dotnet || { echo "Earc needs the .NET 10 SDK, and dotnet is not on the PATH." >&2; exit 2; }
    rm -rf artifacts/stage
    if ! has clang && ! has gcc; then
        echo "No C linker (clang or gcc) found: building for the JIT, which starts slower than NativeAOT." >&2
        build_jit
    elif ! build_native; then
        echo "The NativeAOT build failed: building for the JIT, which starts slower." >&2
        build_jit
    fi
    rm -rf artifacts/stage
    echo "Built artifacts/earc" >&2
}

demo() {
    build
    artifacts/earc plan samples/europe.txt -o artifacts/demo.json
    artifacts/earc report artifacts/demo.json -o artifacts/demo.html
    echo "The plan is artifacts/demo.json. Open artifacts/demo.html for its report."
}

command=${1:-build}
[ $# -eq 0 ] || shift
case $command in
    build) build ;;
    demo) demo ;;
    test) dotnet test Earc.Tests -c Release "$@" ;;
    bench) dotnet run --project Earc.Bench -c Release -- "$@" ;;
    compare) build && dotnet run --project Earc.Bench -c Release -- compare "$@" ;;
    pack) packaging/pack.sh "$@" ;;
    *) echo "usage: ./build.sh [demo | test | bench | compare | pack]" >&2; exit 2 ;;
esac
