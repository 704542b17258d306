#!/usr/bin/env bash
# The program takes libdeflate, liblzma and OpenSSL from its environment, so conda can update them.
set -euo pipefail
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 NUGET_PACKAGES=$SRC_DIR/nuget

for project in Cli Native; do
  dotnet publish "src/GenomeAdjust.$project" --configuration Release --disable-build-servers --output built \
    -p:CCompiler="$CC" -p:CppCompilerAndLinker="$CC" -p:ObjCopyName="$OBJCOPY" \
    -p:LibDeflate="$PREFIX/lib/libdeflate.so" -p:LibLzma="$PREFIX/lib/liblzma.so"
done
python configs/notices.py --without-debian src/GenomeAdjust.Cli/obj/project.assets.json >THIRD-PARTY-NOTICES.txt

install -D --target-directory "$PREFIX/bin" built/genomeadjust
install -D --target-directory "$PREFIX/lib" built/libgenomeadjust.so
install -D --mode=644 --target-directory "$PREFIX/include" built/genomeadjust.h

mkdir -p "$PREFIX"/share/{bash-completion/completions,zsh/site-functions}
export LD_LIBRARY_PATH=$PREFIX/lib
built/genomeadjust completion bash >"$PREFIX/share/bash-completion/completions/genomeadjust"
built/genomeadjust completion zsh >"$PREFIX/share/zsh/site-functions/_genomeadjust"
