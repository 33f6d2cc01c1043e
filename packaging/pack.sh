#!/usr/bin/env bash
# Writes the library and tool packages to artifacts/packages, and the C library to artifacts/native.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

fail() { echo "$1" >&2; exit 2; }
has() { command -v "$1" >/dev/null; }

level=
if [ "$(uname -m)" = x86_64 ]; then
    # Like the program, the library is as fast as this machine allows unless --cpu asks for one that travels further.
    level=3
    if grep -qsw avx512vl /proc/cpuinfo; then level=4; fi
fi
case "$level:$*" in
    *:) ;;
    [34]":--cpu x86-64-v"[234]) level=${2#x86-64-v} ;;
    *) fail "usage: ./build.sh pack [--cpu x86-64-v2|x86-64-v3|x86-64-v4]   (--cpu on x86-64 machines only)" ;;
esac
has dotnet || fail "Earc needs the .NET 10 SDK, and dotnet is not on the PATH."

build=artifacts/build/pack
stage=$build/stage
common=(-c Release -v quiet --artifacts-path "$build" -p:RunAnalyzers=false -p:ContinuousIntegrationBuild=true)

# Replaces a folder of artifacts only once its successor is whole.
install() {
    rm -rf "artifacts/$1"
    mv "$stage/$1" "artifacts/$1"
    echo "Wrote artifacts/$1:" $(ls "artifacts/$1") >&2
}

pack_packages() {
    # The packages carry HiGHS for every runtime, so this machine's copy is left out of the build.
    dotnet pack Earc "${common[@]}" -o "$stage/packages" -p:HighsRuntime=none -p:PackLibrary=true
    dotnet pack Earc.Cli "${common[@]}" -o "$stage/packages" -p:HighsRuntime=none
    install packages
}

pack_native() {
    local suffix
    case $(uname -s) in
        Linux) suffix=so ;;
        Darwin) suffix=dylib ;;
        *) fail "The C library builds on Linux and macOS only." ;;
    esac
    has clang || has gcc || fail "The C library needs a C compiler (clang or gcc)."

    # Publishing restores compilers for this machine alone, which do not belong in the committed lock files.
    dotnet publish Earc.CApi "${common[@]}" -o "$stage/publish" --use-current-runtime -p:PublishAot=true -p:EarcX86Level="$level" \
        -p:NuGetLockFilePath=obj/publish.lock.json -p:RestoreLockedMode=false
    mkdir "$stage/native"
    mv "$stage/publish/Earc.CApi.$suffix" "$stage/native/libearc.$suffix"
    cp "$stage"/publish/{earc.h,libhighs*,HIGHS-NOTICE.txt} LICENSE THIRD-PARTY-NOTICES.md "$stage/native/"
    install native
    [ -z "$level" ] || echo "libearc.$suffix needs an x86-64-v$level CPU; --cpu chooses another level." >&2
}

rm -rf "$stage"
pack_packages
pack_native
rm -rf "$stage"
