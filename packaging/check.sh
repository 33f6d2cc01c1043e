#!/usr/bin/env bash
# Packs a fresh clone of HEAD, removes the clone, and uses the three products as a newcomer would. For Linux.
set -euo pipefail
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
unset EARC_HIGHS EARC_LIBRARY

repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

step() { echo "[${SECONDS}s] $1"; }
fail() { echo "packaging check failed: $1" >&2; exit 1; }
expect() { grep -Eq -- "$2" "$1" || fail "$1 has no line like '$2':"$'\n'"$(cat "$1")"; }

step "Packing a fresh clone"
git clone --quiet --no-checkout "$repository" clone
git -C clone checkout --quiet --detach "$(git -C "$repository" rev-parse HEAD)"
clone/build.sh pack
mkdir artifacts
mv clone/artifacts/{packages,native} artifacts/
mv clone/{examples,samples,packaging/stress.c} .
rm -rf clone
library=$(echo artifacts/packages/Earc.[0-9]*.nupkg)
version=$(basename "${library#*/Earc.}" .nupkg)

step "The packages' contents"
python3 -m zipfile --list "$library" >library.txt
python3 -m zipfile --list "artifacts/packages/Earc.Cli.$version.nupkg" >tool.txt
for listing in library.txt tool.txt; do
    for file in LICENSE README.md THIRD-PARTY-NOTICES.md HIGHS-NOTICE.txt \
        runtimes/{linux-{x64,arm64}/native/libhighs.so.1,osx-arm64/native/libhighs.1.dylib,win-x64/native/highs.dll}; do
        expect $listing "(^|/)$file "
    done
done
for file in Earc{,.Kernels,.Engine,.Native,.Ilp}.{dll,xml}; do
    expect library.txt "^lib/[^/]+/$file "
done

step "The tool"
dotnet tool install Earc.Cli --version "$version" --tool-path tool --source artifacts/packages >/dev/null
tool/earc generate table --nodes 6 --ports 3 -o table.csv
tool/earc generate network --nodes 6 --links 8 -o network.txt
for method in direction search exact; do
    tool/earc compress table.csv --method $method --json >compress-$method.json
    expect compress-$method.json '"outputRules":[1-9]'
done
for method in heuristic search exact; do
    tool/earc plan network.txt --method $method --scale 0.1 --json -o plan.json >plan-$method.json
    tool/earc verify plan.json >/dev/null
done
expect compress-exact.json '"status":"optimal"'
expect plan-exact.json '"status":"optimal".*"activeArcs":6\b'
tool/earc plan samples/europe.txt --method heuristic -o plan.json >/dev/null
tool/earc report plan.json -o report.html
expect report.html Lisbon

step "The C# example"
# A package folder of its own keeps out any Earc of this version that the machine has cached.
dotnet build examples/csharp -c Release -v quiet -o csharp -warnaserror -p:NuGetAudit=false -p:RestorePackagesPath="$work/restored" >build.txt || fail "$(cat build.txt)"
cmp "$library" "restored/earc/$version/earc.$version.nupkg" || fail "the example restored another Earc package"
dotnet csharp/Example.dll >csharp.txt

step "The C and Python examples"
compile() { cc -std=c11 -O2 -Wall -Wextra -pedantic -Werror -pthread "$1" -Iartifacts/native -Lartifacts/native -learc -Wl,-rpath,"$work/artifacts/native" -o "$2"; }
compile examples/c/example.c example
./example >c.txt
python3 examples/python/example.py >python.txt

# Three ports in that pattern need four rules, and six routers that all send need six arcs.
expect csharp.txt '^compress direction: 12 rules to 6:'
expect csharp.txt '^plan heuristic: ([6-9]|10) of 16 arcs awake, 0 violations$'
for method in search exact; do
    expect csharp.txt "^compress $method: 12 rules to 4:"
    expect csharp.txt "^plan $method: 6 of 16 arcs awake, 0 violations$"
done
diff csharp.txt c.txt || fail "the C example differs from the C# one"
diff csharp.txt python.txt || fail "the Python example differs from the C# one"

step "Threads and memory through the C ABI"
compile stress.c stress
./stress

step "All three products work"
