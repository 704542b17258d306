using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Pipeline.Features.Extract;

/// <summary>Columns that are cut from others. Every option can name them, and every output has them.</summary>
internal static class ExtractFeature
{
    private static readonly Option Option = Option.Repeatable(
        Topic.Reading,
        "--extract",
        "NAME=COLUMN:PATTERN",
        @"Make a text column from the first group of a regular expression, as in 'clu=pid:(clu_\d+)'."
    );

    public static FeatureKind Kind { get; } = new([Option], (given, _) => given.Has(Option) ? Create(given) : null);

    private static Feature Create(Arguments given)
    {
        Extraction[] all = [.. given.Texts(Option).Select(text => Extraction.Parse(text, Option))];
        return new(new ExtractedColumns(all), new ExtractAccount(all))
        {
            ColumnsRead = [.. all.Select(one => one.Source.Name)],
            Derivations = [.. all.Select(one => new Derivation(one.Name, one.Source, one.Derive))],
            ShapesRows = true,
        };
    }
}
