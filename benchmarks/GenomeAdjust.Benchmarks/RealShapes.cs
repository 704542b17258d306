namespace GenomeAdjust.Benchmarks;

/// <summary>Tables as atlases, R and archives hold them.</summary>
internal static class RealShapes
{
    public const string Contrasts = "--by cell_line,drug,dose -m bh";
    private const string Copy = "`cp` and `sync`";

    public static void Run()
    {
        Atlas();
        Interleaved();
        QuotedCsv();
        Zstd();
    }

    public static void MakeAtlas() => Race.Shell("[ -e atlas.parquet ] || node peers.js make-atlas 256 atlas.parquet");

    public static void MakeZstd() => Race.Shell("[ -e gwas.tsv.zst ] || zstd -q gwas.tsv");

    private static void Atlas()
    {
        MakeAtlas();
        new Race("Atlas", rounds: 21)
            .Command(Copy, "sh -c 'cp atlas.parquet out && sync out'")
            .Adjust("`-m bh`", $"atlas.parquet -o out.parquet {Contrasts}")
            .Adjust("`--filter-by baseMean`", $"atlas.parquet -o out.parquet {Contrasts} --filter-by baseMean")
            .Print();
        new Race("Atlas, hits alone", rounds: 3)
            .Adjust("`--hits`", $"atlas.parquet --hits out.parquet {Contrasts}")
            .Command("Polars", $"{Race.Polars} atlas atlas.parquet out.parquet")
            .Command("DuckDB", "node peers.js duckdb-atlas atlas.parquet out.parquet")
            .Print();
    }

    /// <summary>The atlas gene by gene, so that each row is of another family than the one before.</summary>
    private static void Interleaved()
    {
        foreach (int rows in new[] { 2048, 122_880 })
        {
            Race.Sql(
                "copy (select * from 'atlas.parquet' order by gene_name, drug, cell_line) to 'interleaved.parquet' "
                    + $"(row_group_size {rows})"
            );
            new Race($"Atlas, interleaved, row groups of {rows:N0}", rounds: 21)
                .Command(Copy, "sh -c 'cp interleaved.parquet out && sync out'")
                .Adjust("`-m bh`", $"interleaved.parquet -o out.parquet {Contrasts}")
                .Print();
        }
        Race.Shell("rm interleaved.parquet");
    }

    /// <summary>R's write.csv quotes the header, the row names and all text.</summary>
    private static void QuotedCsv()
    {
        Formats.MakeText();
        Race.Shell(
            """
            awk -F '\t' -v OFS=, -v q='"' '{
              print (NR > 1 ? NR - 1 : "") FS $0 > "named.tsv"
              for (i = 1; i <= NF; i++) if (NR == 1 || (i >= 3 && i <= 7)) $i = q $i q
              print q (NR > 1 ? NR - 1 : "") q, $0 }' gwas.tsv > quoted.csv
            """
        );
        new Race("Quoted CSV")
            .Adjust("As TSV", "named.tsv -o out.tsv -m bh")
            .Adjust("As R writes it", "quoted.csv -o out.csv -m bh")
            .Print();
        Race.Shell("rm named.tsv quoted.csv");
    }

    private static void Zstd()
    {
        MakeZstd();
        new Race("zstd to zstd", rounds: 9)
            .Command("`zstd -dc`, then `-T2 -3`", "sh -c 'zstd -dc gwas.tsv.zst | zstd -T2 -3 > out.zst'")
            .Adjust("`-m bh`", "gwas.tsv.zst -o out.tsv.zst -m bh")
            .Adjust("`--compression-level 3`", "gwas.tsv.zst -o out.tsv.zst -m bh --compression-level 3")
            .Print();
    }
}
