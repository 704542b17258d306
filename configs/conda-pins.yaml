# For a build outside Bioconda, which has pins of its own for all recipes.
c_compiler: [gcc]
c_compiler_version: ["14"]
c_stdlib: [sysroot]
c_stdlib_version: ["2.17"]
r_base: ["4.5"]
